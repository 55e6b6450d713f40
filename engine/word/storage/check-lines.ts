// The checker of delay lines. It runs a patch on symbols in the place of data, until it is seen to repeat itself.
import { copyCones, type Literal, TRUE } from '../../network/aig.ts';
import type { LineCell } from '../../targets/line-cells.ts';
import { BitLevel, Questions } from '../bit-level.ts';
import { keepsFlipFlops } from '../check-logic.ts';
import { type Design, inputsOf, outputsOf, type Patch } from '../design.ts';
import { type Controls, controlsKey, type FlipFlop, flipFlopsOf, type ControlNet } from '../flip-flops.ts';
import { bitsOf, type JsonBit, type JsonCell } from '../yosys-json.ts';

/** Stands for a `LineCell` until its patch is proved. It has the pins CLK, EN, WRITE, READ, D and Y, and its KIND and STAGES. */
export const LINE_CELL = '$mem_line';

export const stagesOf = ({ parameters = {} }: JsonCell): boolean[] =>
  bitsOf(parameters.STAGES).map((digit) => digit === '1');

/** A line cell as it runs. A word that was never written is `junk`. */
class Memory {
  readonly cell: JsonCell;
  private readonly kind: LineCell['kind'];
  private readonly junk: Literal[];
  private readonly words = new Map<string, Literal[]>();
  private readonly stages: Literal[][];
  private latched: Literal[];

  constructor(cell: JsonCell, junk: Literal, hasContents: boolean) {
    this.cell = cell;
    this.kind = cell.parameters?.KIND as LineCell['kind'];
    this.latched = this.junk = cell.connections.Y.map(() => junk);
    this.stages = stagesOf(cell).map((start) => (hasContents ? [Number(start)] : this.junk));
  }

  outputAt(read: Literal[]): Literal[] {
    if (this.kind === 'shift') return this.stages[this.stages.length - 1];
    return this.kind === 'blockRam' ? this.latched : (this.words.get(`${read}`) ?? this.junk);
  }

  step(write: Literal[], read: Literal[], data: Literal[]): void {
    this.latched = (`${read}` === `${write}` ? undefined : this.words.get(`${read}`)) ?? this.junk;
    this.words.set(`${write}`, data);
    if (this.kind === 'shift') this.stages.splice(0, Infinity, data, ...this.stages.slice(0, -1));
  }
}

/** The removed flip-flops before each net that a patch replaces, the first one first. */
function linesOf(patch: Patch, design: Design): FlipFlop[][] | undefined {
  const removed = patch.removed
    .flatMap((cell) => flipFlopsOf(cell, design))
    .filter(({ state }) => !patch.driverOf(state));
  const byState = new Map(removed.map((one) => [one.state, one]));
  const lines = [...patch.merged.keys()].map((end) => {
    const line: FlipFlop[] = [];
    for (
      let one = byState.get(end);
      one && (line.length === 0 || !patch.merged.has(one.state));
      one = byState.get(one.data)
    ) {
      byState.delete(one.state);
      line.push(one);
    }
    return line.reverse();
  });
  const isPlain = (one: FlipFlop): boolean =>
    controlsKey(one) === controlsKey(removed[0]) && (one.resetValue ?? one.start) === one.start;
  return byState.size === 0 && removed.every(isPlain) && lines.every(({ length }) => length > 0) ? lines : undefined;
}

/**
 * Whether a patch delays the inputs of the shift registers that it removes just as they did, from power-up and from a
 * reset. Nothing in it may change without their enable, and their reset has to start it afresh.
 */
export function keepsLines(patch: Patch, design: Design): boolean {
  const lines = linesOf(patch, design);
  if (!lines || !keepsFlipFlops(patch, design)) return false;
  const [[controls]] = lines;
  const added = [...patch.added.values()];
  const flipFlops = added.flatMap((cell) => flipFlopsOf(cell, design)).filter(({ state }) => !design.driverOf(state));
  const cells = added.filter(({ type }) => type === LINE_CELL);
  const edgesKey = ({ clock, reset }: Controls): string =>
    controlsKey({ clock, reset: reset?.asynchronous ? reset : undefined });
  const isOnClock = ({ connections }: JsonCell): boolean =>
    controls.clock.activeHigh && connections.CLK[0] === controls.clock.net;
  if (!flipFlops.every((one) => edgesKey(one) === edgesKey(controls)) || !cells.every(isOnClock)) return false;

  const longest = Math.max(...lines.map(({ length }) => length));
  const mostSteps = 4 * longest;
  const questions = new Questions(
    added.reduce((sum, cell) => sum + inputsOf(cell).length + outputsOf(cell).length, 2 + lines.length),
  );
  const logic = new BitLevel(questions, design, { driverOf: (net) => patch.driverOf(net) });
  const literalOf = (bit: JsonBit): Literal => logic.valueOf(bit).value;
  const next = flipFlops.map((one) => logic.nextState(one));
  const ends = lines.map((line) => logic.valueOf(patch.merged.get(line[line.length - 1].state) as JsonBit));
  const [enables, writes, reads, data] = ['EN', 'WRITE', 'READ', 'D'].map((pin) =>
    cells.map(({ connections }) => connections[pin].map(literalOf)),
  );
  const [states, outputs] = [
    flipFlops.map(({ state }) => literalOf(state)),
    cells.map(({ connections }) => connections.Y.map(literalOf)),
  ];
  const inputs = lines.map(([{ data }]) => literalOf(data));
  if ([...next, ...ends].some(({ care }) => care !== TRUE)) return false;

  const { aig } = questions;
  const symbols = new Questions(aig.inputCount + 1 + lines.length * mostSteps);
  const values = Array.from({ length: aig.inputCount }, () => symbols.newVariable());
  const set = (variables: readonly Literal[], given: readonly Literal[]): void =>
    variables.forEach((variable, at) => variable > TRUE && (values[(variable >> 1) - 1] = given[at]));
  const setPin = (pin: ControlNet | undefined, isActive: boolean): void =>
    pin && set([literalOf(pin.net)], [Number(isActive === pin.activeHigh)]);
  const now = (roots: readonly Literal[]): Literal[] => copyCones(aig, roots, symbols.aig, values);
  const eachNow = (lists: readonly Literal[][]): Literal[][] => {
    const all = now(lists.flat()).values();
    return lists.map((list) => list.map(() => all.next().value as Literal));
  };
  const [nextStates, starts] = [next.map(({ value }) => value), flipFlops.map(({ start }) => Number(start))];
  const { enable, reset } = controls;
  const nextUnder = (isEnabled: boolean, isReset: boolean): Literal[] => {
    setPin(enable, isEnabled);
    setPin(reset, isReset);
    return now(nextStates);
  };
  const holdsStill = (isReset: boolean): boolean =>
    `${nextUnder(false, isReset)}` === `${now(states)}` && now(enables.flat()).every((value) => value === 0);
  const restarts = (isEnabled: boolean): boolean => `${nextUnder(isEnabled, true)}` === `${starts}`;
  if (reset && (!restarts(true) || (enable && !reset.needsEnable && !restarts(false)))) return false;

  const junk = symbols.newVariable();
  const memories = cells.map((cell) => new Memory(cell, junk, !reset));
  const histories = lines.map((line): Literal[] => line.map(({ start }) => Number(start)).reverse());
  const seen = new Set<string>();
  set(states, starts);
  // Once its counters have come round, each later datum takes the way of an earlier one.
  for (let step = 0, left = Infinity; left > 0; step++, left--) {
    if (step === mostSteps) return false;
    const fresh = new Map(inputs.map((input) => [input, input > TRUE ? symbols.newVariable() : input]));
    set([...fresh.keys()], [...fresh.values()]);
    setPin(enable, true);
    setPin(reset, false);
    const given = now(inputs);
    const [written, read] = [writes, reads].map(eachNow);
    memories.forEach((memory, at) => set(outputs[at], memory.outputAt(read[at])));
    if (now(ends.map(({ value }) => value)).some((value, at) => value !== histories[at][step])) return false;
    if (enable && (!holdsStill(false) || (reset?.needsEnable && !holdsStill(true)))) return false;
    const after = nextUnder(true, false);
    if ([...written, ...read].flat().some((bit) => bit > TRUE) || now(enables.flat()).some((value) => value !== TRUE))
      return false;
    eachNow(data).forEach((word, at) => memories[at].step(written[at], read[at], word));
    given.forEach((value, at) => histories[at].push(value));
    set(states, after);
    const counters = after.map((value) => Math.min(value, 2)).join('');
    if (step >= longest && left === Infinity && seen.size === seen.add(counters).size) left = longest + 1;
  }
  return true;
}
