import { FALSE, TRUE } from '../../../network/aig.ts';
import { instanceOfName, type SourceMap, type SourceNet } from '../../../network/origins.ts';
import type { Ternary } from '../../../network/ternary.ts';
import type { Place } from '../../../support/errors.ts';
import { nameOfKey } from '../../../word/yosys-json.ts';
import type { GateDesign, NamedRegister } from './elaborate.ts';
import { type CellView, type Net, ONE, ZERO } from '../../../word/gates/gates.ts';

/** An instance, with the lines over which its module is defined. */
interface Scope {
  path: string;
  module: string;
  start: Place;
  lastLine: number;
}

const MOST_ROUNDS = 3;

type Site = Place & { instance: string };

/** The top comes first. */
function scopesOf({ name, module, locate }: GateDesign): Scope[] {
  const scope = (path: string, type: string, source = ''): Scope => {
    const lastLine = Number(/-(\d+)\.\d+$/.exec(source)?.[1] ?? 0);
    return { path, module: type, start: locate(source), lastLine };
  };
  const instances = Object.entries(module.cells ?? {})
    .filter(([, { type }]) => type === '$scopeinfo')
    .map(([key, { attributes = {} }]) => {
      const type = String(attributes.module_hdlname ?? attributes.module ?? '');
      const plain = type.replace(/^\$paramod[^\\]*\\/, '').replace(/[$\\].*/, '');
      return scope(nameOfKey(key), plain, String(attributes.module_src ?? ''));
    });
  return [scope('', name, String(module.attributes?.src ?? '')), ...instances];
}

/** Yosys names an unnamed cell after the instances above it, as in `$flatten\cpu.\alu.$add…` or `$memory\cpu.store…`. */
function pathOf(name: string): string {
  return name.replace(/^.*?\$(flatten|memory)\\/, '').replaceAll('\\', '');
}

function pinsOf({ data, enable, reset, clock }: NamedRegister): (Net | undefined)[] {
  return [data, enable?.net, reset?.net, clock];
}

/** Finds the instance and the line of each net. */
class Sites {
  readonly found = new Map<Net, Site>();
  private readonly design: GateDesign;
  private readonly scopes: readonly Scope[];
  private readonly paths: Set<string>;
  private readonly ofCells = new Map<CellView, { place?: Place; instances: string[] }>();

  constructor(design: GateDesign, scopes: readonly Scope[]) {
    const { graph, wires, gates, registers, inputs, outputs, hardNets, instances } = design;
    this.design = design;
    this.scopes = scopes;
    this.paths = new Set(scopes.slice(1).map(({ path }) => path));
    const declared = (net: Net): Site => {
      const { place, scope, name } = wires.facts(net);
      return { ...(place.line ? place : this.placeOfMemory(name)), instance: scope || this.instanceOf(name) || '' };
    };
    const readers = new Map<Net | undefined, Site>(outputs.map((net) => [net, declared(net)]));
    for (const net of inputs) this.found.set(net, declared(net));
    for (const net of hardNets) this.place(net, graph.cells[net], declared(net));
    for (const { name, pins } of instances) {
      const site = { ...this.placeOfMemory(name), instance: this.instanceOf(name) ?? '' };
      for (const net of pins.flatMap(({ nets }) => nets)) if (!readers.has(net)) readers.set(net, site);
    }
    // The registers that Yosys puts around a RAM have no line, and take that of what reads them in the round before.
    for (let left = registers, round = 0; round === 0 || (left.length > 0 && round < MOST_ROUNDS); round++) {
      for (const register of left) {
        const own = declared(register.facts.net);
        const site = this.place(register.state, register.cell, own.line ? own : (readers.get(register.state) ?? own));
        for (const net of pinsOf(register)) if (round === 0 || !readers.get(net)?.line) readers.set(net, site);
      }
      // A gate inside an operator has no cell of its own, and is read only by other gates of that operator.
      for (const [net, gate] of [...gates].reverse()) {
        const site = this.place(net, graph.cells[net], readers.get(net) ?? { instance: '' });
        for (const input of gate.inputs) if (!readers.get(input)?.line) readers.set(input, site);
      }
      left = left.filter(({ state }) => !this.found.get(state)?.line);
    }
  }

  /** A cell that Yosys made after flattening may name no instance or no line. Then what is `nearby` decides. */
  private place(net: Net, cell: CellView | undefined, nearby: Site): Site {
    let site = nearby;
    if (cell) {
      const { place, instances } = this.ofCells.get(cell) ?? this.factsOf(cell);
      const named = (): string[] => this.design.wires.names(net).map((name) => this.instanceOf(name) ?? '');
      const instance =
        instances.length <= 1
          ? instances[0]
          : ([nearby.instance, ...named()].find((path) => instances.includes(path)) ?? instances[0]);
      site = { ...nearby, ...place, instance: instance ?? nearby.instance };
    }
    this.found.set(net, site);
    return site;
  }

  /** A cell's line, and the instances that it may be in. */
  private factsOf(cell: CellView): { place?: Place; instances: string[] } {
    const places = cell.sources.map(this.design.locate).filter(({ line }) => line);
    // A multiplexer lists one of its branches before the `if` or `case` itself.
    const place = places.findLast(({ file }) => file === places[0].file) ?? this.placeOfMemory(cell.name);
    const named = this.instanceOf(cell.name);
    const facts = { place, instances: named ? [named] : this.instancesAt(place) };
    this.ofCells.set(cell, facts);
    return facts;
  }

  /** The instances of the module that a place is in. */
  private instancesAt({ file, line = 0 }: Place = {}): string[] {
    const holds = ({ start, lastLine }: Scope): boolean =>
      start.file === file && (start.line ?? Infinity) <= line && line <= lastLine;
    return this.scopes.filter(holds).map(({ path }) => path);
  }

  private instanceOf(name: string): string | undefined {
    return instanceOfName(pathOf(name), this.paths);
  }

  /** The declaration of the memory that a cell or a word is named after, as in `cpu.store.0.1` or `cpu.store[3]`. */
  private placeOfMemory(name: string): Place | undefined {
    const { memories = [], locate } = this.design;
    if (memories.length === 0) return undefined;
    const instance = this.instanceOf(name) ?? '';
    const local = pathOf(name).slice(instance === '' ? 0 : instance.length + 1);
    const places = memories
      .filter(({ name: memory }) => local.startsWith(memory) && /^[[.$]/.test(local.slice(memory.length)))
      .map(({ source }) => locate(source));
    return places.find((place) => this.instancesAt(place).includes(instance)) ?? places[0];
  }
}

/** Says where each net comes from. `bitOf` gives -1 for a literal that the circuit does not keep. */
export function sourceMapOf(design: GateDesign, bitOf: (net: Net) => Ternary): SourceMap {
  const { wires, gates, registers, inputs, outputs, hardNets, instances } = design;
  const scopes = scopesOf(design);
  const sites = new Sites(design, scopes).found;
  const nets: SourceNet[] = [];
  const positions = new Map<Net | undefined, number>();
  const positionOf = (net: Net | undefined): number => positions.get(net) ?? -1;
  // The carry and the sum of one bit of an adder share their list of inputs.
  const adderBits = new Map<Net[], number>();
  const constants = new Map<Net, boolean | undefined>([ZERO, ONE].map((net) => [net, net === ONE]));
  for (const net of [...inputs, ...registers.map(({ state }) => state), ...hardNets, ...gates.keys()]) {
    const [{ value: literal, care }, gate] = [bitOf(net), gates.get(net)];
    const isAdder = gate?.kind === 'carry' || gate?.kind === 'sum';
    if (isAdder && !adderBits.has(gate.inputs)) adderBits.set(gate.inputs, adderBits.size);
    if (literal === FALSE || literal === TRUE) {
      constants.set(net, care === TRUE ? literal === TRUE : undefined);
      continue;
    }
    const fanins = [...new Set(gate?.inputs.map(positionOf))].filter((fanin) => fanin >= 0);
    const isCopy = (gate?.kind === 'wire' || gate?.kind === 'boundary') && nets[fanins[0]]?.literal === literal;
    const own: SourceNet = isCopy
      ? nets[fanins[0]]
      : { literal: Math.max(literal, FALSE), instance: '', ...sites.get(net), ...(gate && { fanins }) };
    positions.set(net, isCopy ? fanins[0] : nets.push(own) - 1);
    if (care > TRUE && !isCopy) own.care = care;
    if (isAdder) own.adder = 2 * (adderBits.get(gate.inputs) ?? 0) + Number(gate.kind === 'sum');
    for (const name of wires.names(net)) {
      if (own.name === undefined) own.name = name;
      else (own.aliases ??= []).push(name);
    }
  }
  return {
    nets,
    instances: scopes.slice(1).map(({ path, module }) => ({ path, module })),
    ascending: wires.ascending,
    constants: Object.fromEntries(
      [...constants].flatMap(([net, value]) =>
        value === undefined ? [] : wires.names(net).map((name) => [name, value]),
      ),
    ),
    unused: [...wires.all].flatMap(([net, names]) =>
      positions.has(net) || constants.has(net) || design.outsideClocks.has(net) ? [] : names,
    ),
    sinks: {
      outputs: outputs.map(positionOf),
      latches: registers.map((register) => pinsOf(register).map(positionOf)),
      hardCells: instances.map(({ pins }) => pins.map((pin) => pin.nets.map(positionOf))),
    },
  };
}
