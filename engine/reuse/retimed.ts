// A retimed netlist has other flip-flops than its source, so no specification can be laid over it. Its record therefore has
// the design before the moves too. An edit is first made to that one, and shows which pins have changed. All other pins then
// get their logic from the retimed netlist, and the moves are made again wherever none of their flip-flops has changed.
import type { MappedLogic } from '../design/designs.ts';
import { type Cone, Editor, type MovableFlipFlop, isLogic, postOrder } from '../design/retiming/editor.ts';
import type { Freedoms } from '../design/retiming/movable.ts';
import type { Fabric } from '../fabric/fabric.ts';
import type { NamedNetlist } from '../formats/format.ts';
import { compose, variableTable } from '../logic/table.ts';
import { mapToLuts } from '../map/map-luts.ts';
import { Aig, copyCones, type Literal } from '../network/aig.ts';
import { expandTable } from '../network/convert.ts';
import type { Cell, Signal } from '../network/netlist.ts';
import { netSignals } from '../network/nets.ts';
import { type Latch, logicInputNames, type StateRelation } from '../network/ports.ts';
import { latchesReadBy, NO_RELATION, relationGraph } from '../network/state-relation.ts';
import { sweepCheaply } from '../sat/sweeper.ts';
import { groupBy } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
import { hashOfText, mix } from '../support/hash.ts';
import { type RecordedPin, pinsOf } from './pins.ts';
import type { RetimedRecord } from './record.ts';

const buffer = (signal: Signal): Cell => ({ kind: 'lut', fanins: [signal], table: 0b10n });

/** A hash of all the cells behind each pin. The pins of a latch share one, which takes in the latch's own kind. */
function hashesOf({ ports, netlist }: NamedNetlist): Map<string, number> {
  const hashes = logicInputNames(ports).map(hashOfText);
  for (const { fanins, table } of netlist.cells) {
    const order = fanins.map((fanin) => hashes[fanin]).sort((a, b) => a - b);
    const sorted = compose(
      table,
      fanins.map((fanin) => variableTable(order.indexOf(hashes[fanin]), order.length)),
      order.length,
    );
    hashes.push(order.reduce(mix, hashOfText(sorted.toString(32))));
  }
  const hashOf = ({ net = '', output }: RecordedPin): number =>
    output === undefined ? hashOfText(net) : hashes[netlist.outputs[output]];
  const kindOf = (latch: Latch): string =>
    JSON.stringify(latch, (key, value) => (/^(net|clock|dataName)$/.test(key) ? '' : value));
  const owners = groupBy(pinsOf(ports), ({ latch, name }) => latch ?? name);
  return new Map(
    [...owners.values()].flatMap((pins) => {
      const hash = pins.map(hashOf).reduce(mix, hashOfText(kindOf(ports.latches[pins[0].latch ?? -1] ?? {})));
      return pins.map(({ name }) => [name, hash] as const);
    }),
  );
}

/** `before` is the design that the `retimed` one was made from. */
export function retimedRecordOf(before: MappedLogic, retimed: MappedLogic): RetimedRecord {
  const { ports, netlist } = retimed.assembled;
  const nets = netSignals(ports, netlist);
  const signalOf = ({ net = '', output }: RecordedPin): Signal | undefined =>
    output === undefined ? nets.get(net) : netlist.outputs[output];
  const pins = pinsOf(ports).filter((pin) => signalOf(pin) !== undefined);
  const { relation = NO_RELATION } = ports;
  return {
    inputs: logicInputNames(ports),
    outputs: pins.map(({ name }) => name),
    logic: { ...netlist, outputs: pins.map(signalOf) as Signal[] },
    hashes: [...hashesOf(before.assembled)],
    added: ports.latches.filter(({ name }) => relation.added.some((one) => one.name === name)),
    relation,
    period: retimed.period,
  };
}

/** The retimed design after an edit. `edited` is the design before any move, and `adderOf` renumbers the record's adders. */
export function retimedAgain(
  edited: NamedNetlist,
  record: RetimedRecord,
  { freedoms, fabric, adderOf }: { freedoms: Freedoms; fabric: Fabric; adderOf: (adder: number) => number | undefined },
): NamedNetlist {
  const { ports, netlist } = edited;
  // Each port gets a buffer, whose place its earlier logic can take.
  const onPorts = netlist.outputs.slice(0, ports.outputs.length);
  const first = netlist.inputCount + netlist.cells.length;
  const outputs = netlist.outputs.map((signal, at) => (at < onPorts.length ? first + at : signal));
  const buffered = { ...netlist, cells: [...netlist.cells, ...onPorts.map(buffer)], outputs };
  const editor = new Editor({ ports, netlist: buffered }, freedoms, fabric);
  new Replay(editor, edited, record, new Survivors(edited, record, freedoms)).run(adderOf, first);
  return editor.finish();
}

/** What an edit has left of a retimed netlist. */
class Survivors {
  /** The added latches that stay, the source's latches that stay moved backward, and the pins that keep their logic. */
  readonly added: Set<string>;
  readonly moved: Set<string>;
  pins = new Set<string>();
  /** The record's signal on each pin. */
  readonly signals: Map<string, Signal>;
  /** Marks the record's signals that may have lost their meaning. */
  isLost = new Uint8Array();

  constructor(edited: NamedNetlist, record: RetimedRecord, freedoms: Freedoms) {
    const { relation, inputs, logic } = record;
    const [now, then] = [hashesOf(edited), new Map(record.hashes)];
    const isSame = (pin: string): boolean => now.has(pin) && now.get(pin) === then.get(pin);
    const isFree = (latch: string): boolean => freedoms.has(latch) && isSame(`data ${latch}`);
    const present = new Set(logicInputNames(edited.ports));
    const reads = new Map(
      [...relation.added, ...relation.moved].map(({ name, value }) => [
        name,
        value === undefined ? undefined : latchesReadBy(relation, [value]),
      ]),
    );
    this.signals = new Map(record.outputs.map((name, at) => [name, logic.outputs[at]]));
    const isAdded = new Set(relation.added.map(({ name }) => name));
    this.added = new Set(
      relation.added.flatMap(({ name, like }) =>
        freedoms.has(like) && !present.has(name) && (reads.get(name) ?? []).every(isFree) ? name : [],
      ),
    );
    this.moved = new Set(
      relation.moved.flatMap(({ name }) => (isFree(name) && freedoms.get(name)?.backward ? name : [])),
    );

    const isKnown = (pin: string): boolean => !this.isLost[this.signals.get(pin) ?? -1];
    const hasPins = (latch: string): boolean =>
      ['data', 'enable', 'reset'].every((role) => isKnown(`${role} ${latch}`));
    for (let before = Infinity; this.added.size + this.moved.size < before;) {
      before = this.added.size + this.moved.size;
      // Logic may have read these in the place of a flip-flop that is back again.
      const doubted = new Set(
        relation.moved.flatMap(({ name }) => (this.moved.has(name) ? [] : (reads.get(name) ?? []))),
      );
      // A flip-flop that was moved forward can become logic again.
      const hasValue = (name: string): boolean =>
        isAdded.has(name)
          ? this.added.has(name) || reads.get(name)?.every((one) => present.has(one)) === true
          : present.has(name);
      this.isLost = new Uint8Array(inputs.length + logic.cells.length);
      this.isLost.set(inputs.map((name) => Number(doubted.has(name) || !hasValue(name))));
      logic.cells.forEach(
        ({ fanins }, at) => (this.isLost[inputs.length + at] = Number(fanins.some((fanin) => this.isLost[fanin]))),
      );
      for (const name of this.added) if (!hasPins(name)) this.added.delete(name);
      const serves = (latch: string): boolean =>
        isAdded.has(latch) ? this.added.has(latch) : isFree(latch) && hasPins(latch);
      for (const name of this.moved) if (!reads.get(name)?.every(serves)) this.moved.delete(name);
    }
    for (const { name, latch } of pinsOf(edited.ports)) {
      const hasAll = latch === undefined || hasPins(edited.ports.latches[latch].name);
      if (isSame(name) && this.signals.has(name) && isKnown(name) && hasAll) this.pins.add(name);
    }
  }
}

/** Makes in an editor the moves that survive, and puts in the earlier cells. */
class Replay {
  private readonly editor: Editor;
  private readonly edited: NamedNetlist;
  private readonly record: RetimedRecord;
  private readonly survivors: Survivors;
  /** The signal of each input of the logic, the added latches among them. */
  private readonly inputs: Map<string, Signal>;
  /** For each latch that is ahead, logic that has its value. */
  private readonly values = new Map<Signal, Signal>();

  constructor(editor: Editor, edited: NamedNetlist, record: RetimedRecord, survivors: Survivors) {
    this.editor = editor;
    this.edited = edited;
    this.record = record;
    this.survivors = survivors;
    this.inputs = new Map(logicInputNames(edited.ports).map((name, signal) => [name, signal]));
  }

  /** `firstPort` is the signal of the first port's buffer. */
  run(adderOf: (adder: number) => number | undefined, firstPort: Signal): void {
    const { editor, edited, record, survivors, inputs } = this;
    const { relation } = record;
    const added = record.added.flatMap((latch) => this.addLatch(latch) ?? []);
    for (const { name, value } of relation.moved.filter((one) => survivors.moved.has(one.name))) {
      const signal = inputs.get(name) as Signal;
      editor.removeFlipFlops([signal], editor.append(this.coneOf(value ^ Number(this.isInverted(signal)))));
    }
    const signals = record.inputs.map((name) => inputs.get(name) as Signal);
    for (const { adder, fanins, ...cell } of record.logic.cells) {
      const kind = cell.kind === 'dedicated-mux' ? 'lut' : cell.kind;
      const own = {
        ...cell,
        kind,
        fanins: fanins.map((fanin) => signals[fanin]),
        adder: adder === undefined ? adder : adderOf(adder),
      };
      signals.push(survivors.isLost[signals.length] ? -1 : editor.add(own));
    }
    const earlierOn = (pin: string): Signal => signals[survivors.signals.get(pin) as Signal];

    const changed: Signal[] = [];
    const kept = new Set<number | undefined>();
    const pins = pinsOf(edited.ports).filter(({ output }) => output !== undefined);
    for (const { name, role, latch = 0, net, output = 0 } of pins.filter((pin) => survivors.pins.has(pin.name))) {
      kept.add(output);
      if (role === 'port') editor.replace(firstPort + output, earlierOn(name));
      else if (net !== undefined) editor.nets.set(net, earlierOn(name));
      else this.feed(edited.ports.inputs.length + latch, earlierOn(name));
    }
    for (const { output = 0 } of pins) if (!kept.has(output)) changed.push(edited.netlist.outputs[output]);
    for (const flipFlop of added) this.connect(flipFlop, earlierOn);
    this.share(
      changed,
      signals.filter((_, at) => !survivors.isLost[at]),
    );
  }

  /** Gives a flip-flop its earlier data, which may do the work of its enable or its reset too. */
  private feed(signal: Signal, data: Signal): void {
    const { flipFlops } = this.editor;
    const latch = { ...(flipFlops.get(signal) as MovableFlipFlop).latch };
    for (const role of ['enable', 'reset'] as const)
      if (!this.survivors.signals.has(`${role} ${latch.name}`)) Reflect.deleteProperty(latch, role);
    flipFlops.set(signal, { latch, data });
  }

  private isInverted(signal: Signal): boolean {
    return this.edited.ports.latches[signal - this.edited.ports.inputs.length]?.inverted === true;
  }

  /** One of the relation's functions as LUTs, on what the latches store. */
  private coneOf(value: Literal): Cone {
    const { relation } = this.record;
    const names = latchesReadBy(relation, [value]);
    const leaves = names.map((name) => this.inputs.get(name) as Signal);
    const [graph, aig] = [relationGraph(relation, [value]), new Aig(names.length)];
    const stored = new Map(names.map((name, at) => [name, aig.input(at) ^ Number(this.isInverted(leaves[at]))]));
    const outputs = copyCones(
      graph.aig,
      graph.outputs,
      aig,
      relation.variables.map((name) => stored.get(name) ?? 0),
    );
    return { leaves, ...mapToLuts({ aig, outputs }, { lutSize: this.editor.fabric.lutSize, goal: 'depth' }) };
  }

  /** Adds a latch that survives. In the place of another that was ahead, it adds its logic. */
  private addLatch({ name, initial, enable, reset }: Latch): MovableFlipFlop | undefined {
    const { editor, record, inputs } = this;
    const { like, value } = record.relation.added.find((one) => one.name === name) as StateRelation['added'][number];
    const isAhead = value !== undefined && latchesReadBy(record.relation, [value]).every((latch) => inputs.has(latch));
    const cone = isAhead ? this.coneOf(value) : { leaves: [], inputCount: 0, cells: [], outputs: [] };
    const [logic] = editor.append(cone);
    const values = [initial === 'one', reset?.value === true];
    const made = this.survivors.added.has(name)
      ? editor.addFlipFlop(
          name,
          inputs.get(like) as Signal,
          { enable, reset },
          values,
          cone,
          isAhead ? 'forward' : 'backward',
        )
      : undefined;
    if (made ?? isAhead) inputs.set(name, made?.stored ?? logic);
    if (made && isAhead) this.values.set(made.stored, logic);
    return made && editor.flipFlops.get(made.stored);
  }

  /** An added latch shares its controls' nets with the source's latches where it can, since their names may have changed. */
  private connect(flipFlop: MovableFlipFlop, earlierOn: (pin: string) => Signal): void {
    const { nets } = this.editor;
    const { latch } = flipFlop;
    flipFlop.data = earlierOn(`data ${latch.name}`);
    const netOf = (role: string): string => {
      const signal = earlierOn(`${role} ${latch.name}`);
      const [net] = [...nets].find(([, other]) => other === signal) ?? [`${latch.name}$${role}`];
      nets.set(net, signal);
      return net;
    };
    if (latch.enable) latch.enable = { ...latch.enable, net: netOf('enable') };
    if (latch.reset) latch.reset = { ...latch.reset, net: netOf('reset') };
  }

  /** Has the logic behind the `changed` signals read the `earlier` ones that equal its own. */
  private share(changed: readonly Signal[], earlier: readonly Signal[]): void {
    const { editor, values } = this;
    const faninsOf = (signal: Signal): Signal[] =>
      values.has(signal) ? [values.get(signal) as Signal] : editor.faninsOf(signal);
    const order = postOrder([...earlier, ...changed], faninsOf);
    const leaves = order.filter((signal) => !editor.cells[signal] && !values.has(signal));
    const aig = new Aig(leaves.length, 8 * order.length);
    const literals = new Map(leaves.map((signal, at) => [signal, aig.input(at)]));
    for (const signal of order.filter((one) => !literals.has(one))) {
      const fanins = faninsOf(signal).map((fanin) => literals.get(fanin) as Literal);
      literals.set(signal, expandTable(aig, editor.cells[signal]?.table ?? 0b10n, fanins));
    }
    const candidates = new Uint8Array(aig.nodeCount);
    for (const literal of literals.values()) candidates[literal >> 1] = 1;
    const sweeper = sweepCheaply(aig, new Budget(), candidates);
    const copyOf = (signal: Signal): Literal => sweeper.copyOf(literals.get(signal) as Literal);

    // A carry chain's cells stand in only for cells on the very same pins.
    const keyOf = (signal: Signal, fanins = editor.faninsOf(signal)): string | number => {
      const cell = editor.cells[signal];
      return !cell || isLogic(cell) ? copyOf(signal) >> 1 : `${cell.kind} ${cell.table} ${fanins.join()}`;
    };
    const equals = new Map(earlier.toReversed().map((signal) => [keyOf(signal), signal]));
    const now = new Map<Signal, Signal>();
    const { inputCount, cells } = this.edited.netlist;
    for (const signal of postOrder(changed, faninsOf).filter(
      (one) => one >= inputCount && one < inputCount + cells.length,
    )) {
      const equal = equals.get(
        keyOf(
          signal,
          editor.faninsOf(signal).map((fanin) => now.get(fanin) ?? fanin),
        ),
      );
      if (equal === undefined) continue;
      if (copyOf(equal) !== copyOf(signal)) editor.cells[signal] = { ...buffer(equal), table: 0b01n };
      else editor.replace(signal, now.set(signal, equal).get(signal) as Signal);
    }
  }
}
