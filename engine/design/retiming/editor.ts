import type { Fabric } from '../../fabric/fabric.ts';
import { cellFor } from '../../fabric/latch-cells.ts';
import type { NamedNetlist } from '../../formats/format.ts';
import { NamePool } from '../../formats/names.ts';
import { compose, dependsOn, type Table, variableTable } from '../../logic/table.ts';
import { Aig, type Literal } from '../../network/aig.ts';
import { expandTable } from '../../network/convert.ts';
import { type Cell, type Netlist, netlistSize, type Signal } from '../../network/netlist.ts';
import { netSignals } from '../../network/nets.ts';
import {
  controlsOf,
  type Latch,
  logicInputNames,
  netsReadByHardCells,
  type RemovedLatch,
  type StateRelation,
} from '../../network/ports.ts';
import { functionsIn, latchesReadBy, NO_RELATION, relationOf, statesIn } from '../../network/state-relation.ts';
import { range } from '../../support/arrays.ts';
import type { Freedom, Freedoms } from './movable.ts';

/** A cell of a design that is being retimed. A fixed one keeps its number among the machine's inputs, and a copy has none. */
export interface Placed extends Cell {
  input?: number;
  /** As `FixedCell.isBoundary`. No flip-flop moves across it either. */
  isBoundary?: boolean;
}

export interface MovableFlipFlop {
  latch: Latch;
  data: Signal;
}

/** Some cells as a netlist of their own, and the signals that are its inputs. */
export interface Cone extends Netlist {
  leaves: Signal[];
}

/** Whether the LUT passes may change a cell, which they do not with a carry chain or the boundary of a module. */
export function isLogic(cell: Cell | undefined): cell is Cell & { kind: 'lut'; pins: undefined } {
  return cell?.kind === 'lut' && !cell.pins && !cell.inLatch;
}

/** Latches with the same key have all their pins in common but the data. */
export function pinsKey({ clock, trigger, enable, reset }: Latch): string {
  const waits = enable && reset?.needsEnable;
  return [
    clock,
    trigger,
    enable?.net,
    enable?.activeHigh,
    reset?.net,
    reset?.activeHigh,
    reset?.asynchronous,
    waits,
  ].join();
}

/** What each flip-flop of a design may do, by its signal. One that has been moved goes on only in the same direction. */
export function freedomsBySignal({ ports }: NamedNetlist, freedoms: Freedoms): Map<Signal, Freedom> {
  const added = new Map(ports.relation?.added.map((one) => [one.name, one]));
  const entries = ports.latches.flatMap(({ name }, at): [Signal, Freedom][] => {
    const { like = name, value } = added.get(name) ?? {};
    const own = freedoms.get(like);
    const isAhead = value !== undefined;
    return own
      ? [[ports.inputs.length + at, added.has(name) ? { ...own, forward: isAhead, backward: !isAhead } : own]]
      : [];
  });
  return new Map(entries);
}

/** Visits the signals that some roots depend on, each after its fan-ins. It does not look behind a leaf. */
export function postOrder(roots: Iterable<Signal>, faninsOf: (signal: Signal) => readonly Signal[]): Signal[] {
  const [order, seen] = [[] as Signal[], new Set<Signal>()];
  for (const root of roots) {
    if (seen.size === seen.add(root).size) continue;
    for (const stack = [root]; stack.length > 0;) {
      const next = faninsOf(stack[stack.length - 1]).find((fanin) => !seen.has(fanin));
      if (next === undefined) order.push(stack.pop() as Signal);
      else if (seen.add(next)) stack.push(next);
    }
  }
  return order;
}

/** A design whose flip-flops are being moved. Signals keep their numbers until `finish`, and new ones follow in any order. */
export class Editor {
  /** By signal. An input and a flip-flop have none. */
  readonly cells: (Placed | undefined)[];
  readonly flipFlops = new Map<Signal, MovableFlipFlop>();
  /** The signal of each net that a pin can name. */
  readonly nets: Map<string, Signal>;
  readonly fabric: Fabric;
  private readonly design: NamedNetlist;
  private readonly freedoms: Freedoms;
  private relation: StateRelation;
  private readonly names: NamePool;
  private readonly known = new Map<string, Signal>();
  /** The flip-flops that have been added, and those that have been replaced by logic on such. */
  private readonly added: { name: string; like: string; levels: number; value?: Cone }[] = [];
  private readonly moved: { names: string[]; values: Cone }[] = [];
  /** Every flip-flop that there has been. */
  private readonly latches = new Map<Signal, Latch>();

  constructor(design: NamedNetlist, freedoms: Freedoms, fabric: Fabric) {
    const { ports, netlist } = (this.design = design);
    this.freedoms = freedoms;
    this.fabric = fabric;
    this.relation = ports.relation ?? NO_RELATION;
    this.cells = [...Array<undefined>(netlist.inputCount), ...netlist.cells];
    this.nets = netSignals(ports, netlist);
    const recoded = (ports.recoded ?? []).flatMap(({ source }) => source.latches);
    this.names = new NamePool([
      ...this.nets.keys(),
      ...ports.outputs,
      ...recoded,
      ...(ports.removed ?? []).map(({ name }) => name),
    ]);
    ports.latches.forEach((latch, at) => {
      this.flipFlops.set(ports.inputs.length + at, { latch, data: netlist.outputs[ports.outputs.length + at] });
      this.latches.set(ports.inputs.length + at, latch);
    });
  }

  faninsOf(signal: Signal): Signal[] {
    return this.cells[signal]?.fanins ?? [];
  }

  /** The cells that some roots depend on, down to the flip-flops, the inputs and the signals where it `stops`. */
  cone(roots: readonly Signal[], stops: (signal: Signal) => boolean = () => false): Cone {
    const isLeaf = (signal: Signal): boolean =>
      !this.cells[signal] || (this.cells[signal].kind !== 'constant' && stops(signal));
    const order = postOrder(roots, (signal) => (isLeaf(signal) ? [] : this.faninsOf(signal)));
    const [leaves, inner] = [order.filter(isLeaf), order.filter((signal) => !isLeaf(signal))];
    const places = new Map([...leaves, ...inner].map((signal, at) => [signal, at]));
    const placeOf = (signal: Signal): Signal => places.get(signal) as Signal;
    const cells = inner.map((signal) => ({
      ...(this.cells[signal] as Cell),
      fanins: this.faninsOf(signal).map(placeOf),
    }));
    return { leaves, inputCount: leaves.length, cells, outputs: roots.map(placeOf) };
  }

  add(cell: Cell): Signal {
    const key = `${cell.kind} ${cell.fanins.join()} ${cell.table} ${cell.pins?.length} ${cell.inLatch}`;
    if (!this.known.has(key)) this.known.set(key, this.cells.push({ ...cell, input: undefined }) - 1);
    return this.known.get(key) as Signal;
  }

  /** Adds a cone's cells, on other leaves if those are given, and gives its outputs. */
  append({ leaves, cells, outputs }: Cone, inputs: readonly Signal[] = leaves): Signal[] {
    const signals = [...inputs];
    for (const cell of cells) signals.push(this.add({ ...cell, fanins: cell.fanins.map((fanin) => signals[fanin]) }));
    return outputs.map((output) => signals[output]);
  }

  /** Has all readers of a signal read another. */
  replace(signal: Signal, other: Signal): void {
    this.cells[signal] = { kind: 'lut', fanins: [other], table: 0b10n };
  }

  /**
   * Adds a flip-flop with the pins of `pins`, and stores the complement where the fabric has no other cell for it. It comes
   * from flip-flops such as `like` by a move across some logic, which in a forward move gives its value.
   */
  addFlipFlop(
    wanted: string,
    like: Signal,
    pins: Pick<Latch, 'enable' | 'reset'>,
    [startsAt, resetsTo]: readonly boolean[],
    crossed: Cone,
    direction: 'forward' | 'backward',
  ): { stored: Signal; output: Signal; feed(data: Signal): void } | undefined {
    const { name: own, clock, trigger } = this.latches.get(like) as Latch;
    const [plain, inverted] = [false, true].map((flip): Latch => ({
      name: '',
      initial: startsAt === flip ? 'zero' : 'one',
      ...(clock !== undefined && { clock }),
      ...(trigger && { trigger }),
      ...(pins.enable && { enable: pins.enable }),
      ...(pins.reset && { reset: { ...pins.reset, value: resetsTo !== flip } }),
    }));
    const chosen = [plain, inverted].find((latch) => cellFor(latch, this.fabric));
    if (!chosen) return undefined;
    const latch = { ...chosen, name: this.names.claim(wanted) };
    const stored = this.cells.push(undefined) - 1;
    const flipFlop = { latch, data: stored };
    this.flipFlops.set(stored, flipFlop);
    this.latches.set(stored, latch);
    this.nets.set(latch.name, stored);
    const inverter = (signal: Signal): Cell => ({
      kind: 'lut',
      fanins: [signal],
      table: chosen === plain ? 0b10n : 0b01n,
    });
    const value = direction === 'forward' ? crossed : undefined;
    this.added.push({
      levels: netlistSize(crossed).depth + Number(crossed.cells.some(({ kind }) => kind === 'carry')),
      name: latch.name,
      like: this.relation.added.find(({ name }) => name === own)?.like ?? own,
      value: value && {
        ...value,
        cells: [...value.cells, inverter(value.outputs[0])],
        outputs: [value.inputCount + value.cells.length],
      },
    });
    return { stored, output: this.add(inverter(stored)), feed: (data) => (flipFlop.data = this.add(inverter(data))) };
  }

  /** Replaces some flip-flops by signals that depend only on others. */
  removeFlipFlops(signals: readonly Signal[], replacements: readonly Signal[]): void {
    const names = signals.map((signal) => (this.latches.get(signal) as Latch).name);
    this.moved.push({ names, values: this.cone(replacements) });
    signals.forEach((signal, at) => {
      this.flipFlops.delete(signal);
      this.replace(signal, replacements[at]);
    });
  }

  /** The design without what is no longer read, and with the relation that its moves have made. */
  finish(): NamedNetlist {
    const { ports, netlist } = this.design;
    const { cells, flipFlops, nets } = this;
    const relation = this.extendedRelation();
    const needed = new Set(
      latchesReadBy(
        relation,
        relation.moved.map(({ value }) => value),
      ),
    );
    const isAdded = new Set([...this.relation.added, ...this.added].map(({ name }) => name));
    const stays = (name: string): boolean => needed.has(name) || !(isAdded.has(name) || this.freedoms.has(name));
    const hardNets = netsReadByHardCells(ports);
    const roots = [
      ...netlist.outputs.slice(0, ports.outputs.length),
      ...[...hardNets].flatMap((net) => nets.get(net) ?? []),
      ...[...flipFlops].flatMap(([signal, { latch }]) => (stays(latch.name) ? [signal] : [])),
    ];
    this.mergeLuts(roots);

    const order = this.liveSignals(roots);
    const isLive = new Set(order);
    const live = [...flipFlops].filter(([signal]) => isLive.has(signal));
    const latches = live.map(([, { latch }]) => latch);
    const firstHardNet = ports.inputs.length + ports.latches.length;
    const inputs = [
      ...range(ports.inputs.length),
      ...live.map(([signal]) => signal),
      ...range(netlist.inputCount).slice(firstHardNet),
    ];
    const inner = order.filter((signal) => cells[signal] && this.through(signal) === signal);
    const renamed = new Int32Array(cells.length);
    [...inputs, ...inner].forEach((signal, at) => (renamed[signal] = at));
    const signalOf = (signal: Signal): Signal => renamed[this.through(signal)];
    const own = new Set(logicInputNames({ ...ports, latches }));
    const controls = [...new Set([...latches.flatMap(controlsOf), ...hardNets])].filter(
      (net) => nets.has(net) && !own.has(net),
    );
    const gone = ports.latches.filter(({ name }) => !own.has(name) && !isAdded.has(name));
    const removed = [...(ports.removed ?? []), ...gone.map(({ name }): RemovedLatch => ({ name, reason: 'moved' }))];
    const outputs = [
      ...netlist.outputs.slice(0, ports.outputs.length),
      ...live.map(([, { data }]) => data),
      ...controls.map((net) => nets.get(net) as Signal),
    ];
    return {
      ports: {
        ...ports,
        latches,
        controls,
        ...(removed.length > 0 && { removed }),
        relation: { ...relation, added: relation.added.filter(({ name }) => own.has(name)) },
      },
      netlist: {
        inputCount: inputs.length,
        cells: inner.map((signal) => ({ ...(cells[signal] as Cell), fanins: this.faninsOf(signal).map(signalOf) })),
        outputs: outputs.map(signalOf),
      },
    };
  }

  /** The signal that some buffers pass on. */
  private through(signal: Signal): Signal {
    for (let cell = this.cells[signal]; isLogic(cell) && cell.fanins.length === 1 && cell.table === 0b10n;)
      cell = this.cells[(signal = cell.fanins[0])];
    return signal;
  }

  private pinsOf({ latch, data }: MovableFlipFlop): Signal[] {
    return [data, ...controlsOf(latch).flatMap((net) => this.nets.get(net) ?? [])];
  }

  /** The signals that some roots depend on in any number of cycles. A cell comes after its fan-ins. */
  private liveSignals(roots: readonly Signal[]): Signal[] {
    // The list of roots grows while it is walked.
    const all = [...roots];
    return postOrder(all, (signal) => {
      const flipFlop = this.flipFlops.get(signal);
      if (flipFlop) all.push(...this.pinsOf(flipFlop));
      return this.faninsOf(signal);
    });
  }

  /** Puts inverters, constants and LUTs with one reader into the LUTs that read them, where they fit. */
  private mergeLuts(roots: readonly Signal[]): void {
    const { cells, flipFlops, fabric } = this;
    const order = this.liveSignals(roots);
    const readers = new Int32Array(cells.length);
    const read = (signal: Signal): number => readers[this.through(signal)]++;
    roots.forEach(read);
    for (const signal of order) {
      const flipFlop = flipFlops.get(signal);
      if (this.through(signal) === signal) (flipFlop ? this.pinsOf(flipFlop) : this.faninsOf(signal)).forEach(read);
    }
    for (const signal of order) {
      const original = cells[signal];
      if (!isLogic(original) || this.through(signal) !== signal) continue;
      let cell: Cell = { ...original, fanins: original.fanins.map((fanin) => this.through(fanin)) };
      const fits = (fanin: Signal): boolean => {
        const inner = cells[fanin];
        if (!isLogic(inner)) return cells[fanin]?.kind === 'constant';
        const isFree = readers[fanin] === 1 || inner.fanins.length === 1 || cell.fanins.length === 1;
        return isFree && new Set([...cell.fanins, ...inner.fanins]).size - 1 <= fabric.lutSize;
      };
      if (new Set(cell.fanins).size < cell.fanins.length) cell = withInner(cell, -1, cell);
      for (let fanin = cell.fanins.find(fits); fanin !== undefined; fanin = cell.fanins.find(fits)) {
        // The fan-ins of a LUT that stays for its other readers gain one.
        if (readers[fanin] > 1) this.faninsOf(fanin).forEach(read);
        cell = withInner(cell, fanin, cells[fanin] as Cell);
      }
      cells[signal] = cell;
    }
  }

  /** The design's relation, with the flip-flops that have been added and moved since. */
  private extendedRelation(): StateRelation {
    const { relation, latches } = this;
    const names = [...new Set([...relation.variables, ...[...latches.values()].map(({ name }) => name)])];
    const aig = new Aig(names.length);
    const variables = statesIn(aig, names);
    const before = functionsIn(aig, relation, variables);
    const added = relation.added.map((one) => (one.value === undefined ? one : { ...one, value: before(one.value) }));
    const values = new Map(added.map(({ name, value }) => [name, value]));
    const built = ({ leaves, cells, outputs }: Cone, valueOf: (name: string) => Literal | undefined): Literal[] => {
      const literals = leaves.map((leaf) => {
        const { name, inverted = false } = latches.get(leaf) as Latch;
        return (valueOf(name) ?? (variables.get(name) as Literal)) ^ Number(inverted);
      });
      for (const { table, fanins } of cells)
        literals.push(
          expandTable(
            aig,
            table,
            fanins.map((fanin) => literals[fanin]),
          ),
        );
      return outputs.map((output) => literals[output]);
    };
    for (const { name, like, levels, value } of this.added) {
      const [literal] = value ? built(value, (latch) => values.get(latch)) : [];
      values.set(name, literal);
      added.push({ name, like, levels, ...(value && { value: literal }) });
    }
    const isInverted = new Set([...latches.values()].flatMap(({ name, inverted }) => (inverted ? [name] : [])));
    const moved = this.moved.flatMap(({ names, values }) =>
      built(values, () => undefined).map((value, at) => ({
        name: names[at],
        value: value ^ Number(isInverted.has(names[at])),
      })),
    );
    const after = functionsIn(
      aig,
      relation,
      new Map([...variables, ...moved.map(({ name, value }) => [name, value] as const)]),
    );
    return relationOf(aig, names, {
      added,
      moved: [
        ...relation.moved.map(({ name, value }) => ({ name, value: after(value) as Literal })),
        ...moved.filter(({ name }) => !values.has(name)),
      ],
      invariants: relation.invariants.map((literal) => before(literal) as Literal),
    });
  }
}

/** A LUT with the cell that drives one of its fan-ins inside it, on the fan-ins that it then needs. */
function withInner(outer: Cell, signal: Signal, inner: Cell): Cell {
  const on = (fanins: Signal[]): Table => {
    const variableOf = (fanin: Signal): Table =>
      fanins.includes(fanin) ? variableTable(fanins.indexOf(fanin), fanins.length) : 0n;
    const operands = outer.fanins.map((fanin) =>
      fanin === signal ? compose(inner.table, inner.fanins.map(variableOf), fanins.length) : variableOf(fanin),
    );
    return compose(outer.table, operands, fanins.length);
  };
  const all = [...new Set([...outer.fanins, ...inner.fanins])].filter((fanin) => fanin !== signal);
  const table = on(all);
  const fanins = all.filter((_, at) => dependsOn(table, all.length, at));
  return { kind: fanins.length > 0 ? 'lut' : 'constant', fanins, table: on(fanins) };
}
