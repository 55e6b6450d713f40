// Moves flip-flops forward, from before some logic to after it. The old ones stay for as long as something else reads them,
// so the same move computes a late signal a cycle ahead, and makes a copy of a flip-flop.
import { cofactor, onesTable, tableBit, tableFromRows } from '../../logic/table.ts';
import type { Cell, Signal } from '../../network/netlist.ts';
import { type Latch, type LatchControl, registerOf } from '../../network/ports.ts';
import { groupBy, range } from '../../support/arrays.ts';
import { type LatchControls, foldedLut } from '../flip-flops.ts';
import { type Cone, type Editor, type MovableFlipFlop, isLogic } from './editor.ts';
import type { NextValue, NextValues } from './next-value.ts';

const isSynchronous = (reset: Latch['reset']): boolean => reset?.asynchronous === false;

/** The pins that a function of some flip-flops can share with them. */
function commonPins(latches: readonly Latch[]): LatchControls {
  const common = <Pin extends LatchControl>(pins: (Pin | undefined)[]): Pin | undefined =>
    pins.every((pin) => pin && pin.net === pins[0]?.net && pin.activeHigh === pins[0].activeHigh) ? pins[0] : undefined;
  const [enable, reset] = [common(latches.map(({ enable }) => enable)), common(latches.map(({ reset }) => reset))];
  const waits = latches.map(({ enable, reset }) => !!enable && reset?.needsEnable === true);
  if (!isSynchronous(latches.find(({ reset }) => reset)?.reset)) return { enable, reset: latches[0].reset };
  if (enable && reset && new Set(waits).size === 1) return { enable, reset };
  // Alone, an enable has to hold every one of them, and a reset has to reset every one.
  if (enable && latches.every(({ reset }, at) => !reset || waits[at])) return { enable };
  return reset && !waits.includes(true) ? { reset: { ...reset, needsEnable: false } } : {};
}

/** A flip-flop's next state, while the `pins` that it shares let it load. */
function nextStateOf(editor: Editor, signal: Signal, pins: LatchControls): Signal {
  const { latch, data } = editor.flipFlops.get(signal) as MovableFlipFlop;
  const enable = pins.enable ? undefined : latch.enable;
  const reset = pins.reset || !isSynchronous(latch.reset) ? undefined : latch.reset;
  if (!enable && !reset) return data;
  return editor.add({ kind: 'lut', ...foldedLut({ enable, reset }, data, signal, editor.nets) });
}

function valueOf({ cells, outputs }: Cone, inputs: readonly boolean[]): boolean {
  const values = [...inputs];
  for (const { table, fanins } of cells)
    values.push(
      tableBit(
        table,
        fanins.reduce((row, fanin, at) => row | (Number(values[fanin]) << at), 0),
      ),
    );
  return values[outputs[0]];
}

/** A flip-flop for a function of others, and that function of their next states. It is still to be fed. */
function flipFlopFor(
  editor: Editor,
  cone: Cone,
  name: string,
): { output: Signal; copy: Signal; feed(data: Signal): void } | undefined {
  const latches = cone.leaves.map((leaf) => (editor.flipFlops.get(leaf) as MovableFlipFlop).latch);
  const values = [
    latches.map(({ initial }) => initial === 'one'),
    latches.map(({ reset }) => reset?.value === true),
  ].map((inputs) => valueOf(cone, inputs));
  const register = [...groupBy(cone.leaves, (_) => registerOf(latches[cone.leaves.indexOf(_)].name))].reduce(
    (most, one) => (one[1].length > most[1].length ? one : most),
  );
  const wanted = `${register[0].replace(/_(ahead|copy)(_\d+)?$/, '')}_${name}`;
  const common = commonPins(latches);
  for (const pins of [common, ...(isSynchronous(common.reset) ? [{}] : [])]) {
    const added = editor.addFlipFlop(wanted, register[1][0], pins, values, cone, 'forward');
    if (added)
      return {
        ...added,
        copy: editor.append(
          cone,
          cone.leaves.map((leaf) => nextStateOf(editor, leaf, pins)),
        )[0],
      };
  }
  return undefined;
}

/** Puts a flip-flop on each of some signals that depend only on flip-flops. Says whether any could be built. */
export function moveForward(editor: Editor, signals: readonly Signal[]): boolean {
  const cones = signals.map((signal) => editor.cone([signal]));
  return signals.reduce((hasMoved, signal, at) => {
    const added = flipFlopFor(editor, cones[at], 'ahead');
    if (!added) return hasMoved;
    added.feed(added.copy);
    editor.replace(signal, added.output);
    return true;
  }, false);
}

/** The same for one signal, with its next value built anew. */
export function precompute(editor: Editor, signal: Signal, ways: NextValues): NextValue | undefined {
  const cone = editor.cone([signal]);
  const added = flipFlopFor(editor, cone, 'ahead');
  if (!added) return undefined;
  editor.replace(signal, added.output);
  const next = ways.best(cone, added.copy, added.output);
  added.feed(next.signal);
  return next;
}

/** Gives some of a flip-flop's readers a copy of it. */
export function copyFlipFlop(editor: Editor, signal: Signal, readers: readonly Signal[]): boolean {
  const added = flipFlopFor(editor, editor.cone([signal]), 'copy');
  added?.feed(added.copy);
  for (const reader of added ? readers : []) {
    const cell = editor.cells[reader] as Cell;
    editor.cells[reader] = {
      ...cell,
      fanins: cell.fanins.map((fanin) => (fanin === signal ? (added?.output ?? fanin) : fanin)),
    };
  }
  return added !== undefined;
}

/** A LUT as two, of which the inner reads just some of its `pins`. Undefined if those act on it in more than one way. */
export function splitLut(
  cell: Cell | undefined,
  pins: readonly number[],
): { inner: Cell; outer: (inner: Signal) => Cell } | undefined {
  if (!isLogic(cell)) return undefined;
  const { fanins, table } = cell;
  const others = range(fanins.length).filter((pin) => !pins.includes(pin));
  const spread = (row: number, places: readonly number[]): number =>
    places.reduce((whole, pin, at) => whole | (((row >> at) & 1) << pin), 0);
  const columns = range(2 ** pins.length).map((row) =>
    pins.reduce(
      (rest, pin, at) => cofactor(rest, fanins.length, pin, ((row >> at) & 1) === 1),
      table & onesTable(fanins.length),
    ),
  );
  const kinds = [...new Set(columns)];
  if (kinds.length !== 2) return undefined;
  return {
    inner: {
      kind: 'lut',
      fanins: pins.map((pin) => fanins[pin]),
      table: tableFromRows(pins.length, (row) => columns[row] === kinds[1]),
    },
    outer: (inner) => ({
      kind: 'lut',
      fanins: [...others.map((pin) => fanins[pin]), inner],
      table: tableFromRows(others.length + 1, (row) => tableBit(kinds[row >> others.length], spread(row, others))),
    }),
  };
}
