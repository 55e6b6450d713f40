import { InputError } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { constantLogic, type GraphNet, type NetGraph, WIRE } from '../nets/net-graph.ts';
import { quoted } from '../../support/text.ts';
import type { BlifModel, BlifNetwork, Subcircuit } from './model.ts';
import { yosysGateModel } from './yosys-gates.ts';

/** Yosys's constant nets, which a file may use without defining them. */
const CONSTANT_NETS = new Map([
  ['$false', false],
  ['$true', true],
  ['$undef', false],
]);

/** Adds networks to a graph, with every `.subckt` replaced by its model's gates. */
export class Flattener {
  private readonly models = new Map<string, BlifModel>();
  private readonly sizes = new Map<BlifNetwork, number>();
  private instanceCount = 0;

  constructor(models: readonly BlifModel[]) {
    for (const model of models) {
      const first = this.models.get(model.name);
      if (first)
        throw new InputError(`the model ${quoted(model.name)} is also defined on line ${first.line}`, {
          line: model.line,
        });
      this.models.set(model.name, model);
    }
  }

  flatten(network: BlifNetwork, graph: NetGraph): void {
    this.measure(network, []);
    this.expand(network, graph, '');
  }

  /** Counts before anything is built, since a few nested models can stand for billions of gates. */
  private measure(network: BlifNetwork, path: readonly BlifNetwork[]): number {
    let size = this.sizes.get(network);
    if (size !== undefined) return size;
    size = 1 + network.inputs.length + network.outputs.length + network.gates.length + network.latches.length;
    for (const instance of network.instances) {
      const model = this.modelOf(instance);
      const place = { line: instance.line };
      if (model === network || path.includes(model))
        throw new InputError(`the model ${quoted(model.name)} contains itself`, place);
      checkLimit(path.length + 1, LIMITS.nesting, 'levels of .subckt', place);
      size += this.measure(model, [...path, network]);
      checkLimit(size, LIMITS.nets, 'gates after flattening', place);
    }
    this.sizes.set(network, size);
    return size;
  }

  private modelOf(instance: Subcircuit): BlifModel {
    const { model: name, line } = instance;
    const model = this.models.get(name);
    if (model && !model.blackbox) return model;
    const gate = yosysGateModel(name, line);
    if (gate) return gate;
    const cause = model ? `the model ${quoted(name)} is a black box, so its logic is unknown` : whyUndefined(instance);
    throw new InputError(cause, { line });
  }

  private expand(network: BlifNetwork, graph: NetGraph, prefix: string): void {
    const net = (name: string): GraphNet => graph.net(prefix + name);
    for (const { output, fanins, logic, line } of network.gates) {
      graph.addGate({ output: net(output), fanins: fanins.map(net), logic, line });
    }
    for (const { data, state, clock, enable, reset, ...latch } of network.latches) {
      graph.addLatch({
        ...latch,
        data: net(data),
        state: net(state),
        clock: clock === undefined ? undefined : net(clock),
        enable: enable && { ...enable, net: net(enable.net) },
        reset: reset && { ...reset, net: net(reset.net) },
      });
    }
    for (const clock of network.clocks) graph.clocks.add(net(clock));
    for (const instance of network.instances) this.instantiate(instance, graph, net);
    for (const [name, value] of CONSTANT_NETS) {
      if (!graph.has(prefix + name) || graph.isDriven(net(name))) continue;
      graph.addGate({ output: net(name), fanins: [], logic: constantLogic(value), line: 1 });
    }
  }

  private instantiate(instance: Subcircuit, graph: NetGraph, outer: (name: string) => GraphNet): void {
    const model = this.modelOf(instance);
    const { line } = instance;
    // No name in a file holds a '#', so these never meet one of its own.
    const prefix = `${model.name}#${this.instanceCount++}.`;
    const inputs = new Set([...model.inputs.map(({ name }) => name), ...model.clocks]);
    const outputs = new Set(model.outputs.map(({ name }) => name));
    for (const [pin, name] of instance.pins) {
      const inner = graph.net(prefix + pin);
      if (inputs.has(pin)) graph.addGate({ output: inner, fanins: [outer(name)], logic: WIRE, line });
      else if (outputs.has(pin)) graph.addGate({ output: outer(name), fanins: [inner], logic: WIRE, line });
      else throw new InputError(`the model ${quoted(model.name)} has no pin ${quoted(pin)}`, { line });
    }
    this.expand(model, graph, prefix);
  }
}

function whyUndefined({ model, fromLibrary }: Subcircuit): string {
  const name = quoted(model);
  if (/^\$[a-z]/.test(model))
    return `${name} is one of Yosys's word-level cells; have it write JSON, or run techmap before write_blif`;
  if (model.startsWith('$_')) return `Yosys's cell ${name} is not read from BLIF; have it write JSON`;
  if (!fromLibrary)
    return `the model ${name} is not defined in this file; a vendor's cells are read from Verilog or Yosys JSON`;
  return (
    `the gate ${name} comes from a cell library, and this file does not say what it does; ABC writes the logic out with ` +
    '"read_library CELLS.genlib; read THIS.blif; unmap; write_blif PLAIN.blif" (read_lib for a Liberty file)'
  );
}
