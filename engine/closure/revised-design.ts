import { machineOf } from '../design/machine.ts';
import { Editor, freedomsBySignal } from '../design/retiming/editor.ts';
import { copyFlipFlop, moveForward } from '../design/retiming/forward.ts';
import { type Freedoms, freedomsOf } from '../design/retiming/movable.ts';
import type { MappedDesign, NamedNetlist } from '../formats/format.ts';
import { type Circuit, fullySpecified } from '../network/circuit.ts';
import { netlistToAig } from '../network/convert.ts';
import type { Cell, Signal } from '../network/netlist.ts';
import { logicInputNames, type Ports } from '../network/ports.ts';
import { ruleBreaches } from '../verify/cell-rules.ts';
import { verifyNetlist } from '../verify/verify-netlist.ts';
import type { Wish } from './first-layout.ts';
import type { PlacedNetlist } from './placed-netlist.ts';

export interface RevisedDesign {
  design: NamedNetlist;
  /** For each signal, where its cell should lie. */
  wishes: (Wish | undefined)[];
}

/** What may be done with the flip-flops of a netlist that has these ports. */
export function freedomsAfterMapping(circuit: Circuit, { recoded, removed = [] }: Ports): Freedoms {
  return freedomsOf(circuit, { ...machineOf(circuit), ports: { ...circuit.ports, recoded }, removed });
}

/** A design as a source of its own, without what it claims about the real one. */
function alone({ ports, netlist }: NamedNetlist): NamedNetlist {
  const latches = ports.latches.map((latch) => ({ ...latch, inverted: false }));
  return { netlist, ports: { ...ports, latches, removed: undefined, recoded: undefined, relation: undefined } };
}

/** Builds the flip-flops that stand for some signals. Those of buffers are copies. */
function withFlipFlops(
  { design, wishes }: RevisedDesign,
  signals: readonly Signal[],
  freedoms: Freedoms,
  { fabric }: MappedDesign,
): RevisedDesign {
  const { ports, netlist } = design;
  // The editor copies each cell that it keeps, so its place can go along on it.
  const cells = netlist.cells.map((cell, at) => ({ ...cell, wish: wishes[netlist.inputCount + at] }));
  const editor = new Editor({ ports, netlist: { ...netlist, cells } }, freedoms, fabric);
  const named = new Map(logicInputNames(ports).map((name, input) => [name, wishes[input]]));
  for (const signal of signals) {
    const { fanins, table } = editor.cells[signal] as Cell;
    const readers = editor.cells.flatMap((cell, reader) => (cell?.fanins.includes(signal) ? reader : []));
    if (fanins.length > 1 || table !== 0b10n) moveForward(editor, [signal]);
    else {
      for (const reader of readers) {
        const cell = editor.cells[reader] as Cell;
        editor.cells[reader] = { ...cell, fanins: cell.fanins.map((fanin) => (fanin === signal ? fanins[0] : fanin)) };
      }
      copyFlipFlop(editor, fanins[0], readers);
    }
    for (const { latch } of editor.flipFlops.values())
      if (!named.has(latch.name)) named.set(latch.name, wishes[signal]);
  }
  const moved = editor.finish();
  const own = moved.netlist.cells as (Cell & { wish?: Wish })[];
  const { inputCount, outputs } = moved.netlist;
  const places = [...logicInputNames(moved.ports).map((name) => named.get(name)), ...own.map(({ wish }) => wish)];
  // A new LUT goes beside what reads it.
  const offer = (signal: Signal, reader: Signal): void => {
    const wish = places[reader];
    places[signal] ??= wish && { ...wish, isNew: true };
  };
  moved.ports.latches.forEach((_, latch) => offer(outputs[ports.outputs.length + latch], ports.inputs.length + latch));
  for (let cell = own.length - 1; cell >= 0; cell--)
    for (const fanin of own[cell].fanins) offer(fanin, inputCount + cell);
  for (const cell of own) delete cell.wish;
  return { design: moved, wishes: places };
}

/** What the hardware is, without the names of flip-flops and what is claimed of them. */
function shapeOf({ ports: { latches, controls }, netlist }: NamedNetlist): string {
  const pins = latches.map((latch) => ({ ...latch, name: undefined, inverted: undefined }));
  return JSON.stringify([pins, controls, netlist], (_, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
}

/**
 * Makes a design of a netlist that has been changed, if that is proved to do what the design `before` does. Most of the
 * two is the same, so this takes far less than a proof against the source, which that design has had.
 */
export async function provedRevision(
  before: MappedDesign,
  changed: PlacedNetlist,
  freedoms: Freedoms,
): Promise<RevisedDesign | undefined> {
  const { flipFlops, ...logic } = changed.finish();
  let [revised, step] = [logic, alone(logic.design)];
  if (flipFlops.length > 0) {
    // The same moves are made twice: to say how the flip-flops relate to the source's, and to those of `before`.
    const names = logicInputNames(before.ports);
    const own = new Map([...freedomsBySignal(before, freedoms)].map(([signal, freedom]) => [names[signal], freedom]));
    revised = withFlipFlops(logic, flipFlops, freedoms, before);
    step = withFlipFlops({ ...logic, design: step }, flipFlops, own, before).design;
    if (shapeOf(step) !== shapeOf(revised.design)) return undefined;
  }
  if (ruleBreaches(revised.design.netlist, before.fabric).length > 0) return undefined;
  const { status } = await verifyNetlist(
    { ...fullySpecified(netlistToAig(before.netlist)), ports: alone(before).ports },
    step,
  );
  return status === 'proved' ? revised : undefined;
}
