import type { Circuit } from '../../network/circuit.ts';
import { InputError } from '../../support/errors.ts';
import type { NamedNetlist, ReadContext, SourceFile, Warn } from '../format.ts';
import { buildNets, graphToCircuit, graphToNetlist } from '../nets/elaborate.ts';
import { NetGraph } from '../nets/net-graph.ts';
import { stemOf } from '../source.ts';
import { quoted } from '../../support/text.ts';
import { Flattener } from './flatten.ts';
import type { BlifModel, BlifNetwork } from './model.ts';
import { parseBlif } from './parse-blif.ts';

interface FlatDesign {
  name: string;
  top: BlifModel;
  graph: NetGraph;
  flattener: Flattener;
}

export function readBlifCircuit([file]: readonly SourceFile[], context: ReadContext): Circuit {
  const design = flatDesign(file, context);
  const circuit = graphToCircuit(design.graph, design.name);
  if (design.top.exdc) applyExdc(circuit, design.top.exdc, design, context.warn);
  return circuit;
}

export function readBlifNetlist([file]: readonly SourceFile[], context: ReadContext): NamedNetlist {
  const { name, top, graph } = flatDesign(file, context);
  if (top.exdc) context.warn("a netlist has no don't cares: its .exdc network was skipped");
  return graphToNetlist(graph, name);
}

function flatDesign(file: SourceFile, { options, warn }: ReadContext): FlatDesign {
  const models = parseBlif(file.text, warn);
  const top = options.top === undefined ? topModel(models, warn) : models.find(({ name }) => name === options.top);
  if (!top)
    throw new InputError(`no model is named ${quoted(options.top ?? '')}; the first is ${quoted(models[0].name)}`);
  if (top.blackbox) throw new InputError(`the model ${quoted(top.name)} is a black box`, { line: top.line });
  const inner = models.find((model) => model !== top && model.exdc);
  if (inner) warn(`only the top model's .exdc counts: that of ${quoted(inner.name)} was skipped`, { line: inner.line });
  const graph = new NetGraph();
  for (const { name, line } of top.inputs) {
    if (graph.has(name)) warn(`the input ${quoted(name)} is listed twice`, { line });
    else graph.addInput(graph.net(name), line);
  }
  for (const { name, line } of top.outputs) graph.addOutput(graph.net(name), line);
  const flattener = new Flattener(models);
  flattener.flatten(top, graph);
  if (options.tieUndriven) graph.tieUndriven(warn);
  return { name: top.name || stemOf(file.name), top, graph, flattener };
}

/** The first model that no other one uses. Yosys may write the leaves first. */
function topModel(models: readonly BlifModel[], warn: Warn): BlifModel {
  const used = new Set<string>();
  for (const { name, instances, exdc } of models) {
    for (const { model } of [...instances, ...(exdc?.instances ?? [])]) if (model !== name) used.add(model);
  }
  const [top = models[0], other] = models.filter(({ name, blackbox }) => !blackbox && !used.has(name));
  if (other) {
    const cause = `the model ${quoted(top.name)} was read, but no model uses ${quoted(other.name)} either`;
    warn(`${cause}; --top chooses`, { line: other.line });
  }
  return top;
}

/** An output or a latch's input is free where the `.exdc` network drives its name with 1. */
function applyExdc(circuit: Circuit, exdc: BlifNetwork, { graph, flattener }: FlatDesign, warn: Warn): void {
  if (exdc.latches.length > 0) throw new InputError('an .exdc network has no latches', { line: exdc.latches[0].line });
  const conditions = new NetGraph();
  for (const { net, line } of graph.inputs) conditions.addInput(conditions.net(graph.names[net]), line);
  for (const { state, line } of graph.latches) conditions.addInput(conditions.net(graph.names[state]), line);
  flattener.flatten(exdc, conditions);
  const sinks = graph.sinks().slice(0, graph.outputs.length + graph.latches.length);
  const freed = sinks.flatMap(({ net, line }, output) => {
    const condition = conditions.net(graph.names[net]);
    return conditions.gateOf(condition) ? [{ net: condition, line, output }] : [];
  });
  buildNets(conditions, freed, circuit.aig).forEach((free, index) => (circuit.cares[freed[index].output] = free ^ 1));
  const used = new Set([
    ...freed.map(({ net }) => conditions.names[net]),
    ...exdc.gates.flatMap(({ fanins }) => fanins),
  ]);
  const stray =
    exdc.instances.length > 0 ? undefined : exdc.gates.find(({ output }) => !used.has(output) && output[0] !== '$');
  if (stray)
    warn(`.exdc drives ${quoted(stray.output)}, which is no output, so it frees nothing`, { line: stray.line });
}
