// Moves flip-flops backward, from after some logic to the signals that it reads. Of all the places that meet the period,
// a least cut finds those that take the fewest cells (Leiserson and Saxe, "Retiming synchronous circuitry").
import { Aig } from '../../network/aig.ts';
import { appendNetlist } from '../../network/convert.ts';
import type { Signal } from '../../network/netlist.ts';
import { type Latch, registerOf } from '../../network/ports.ts';
import { CircuitSolver } from '../../sat/circuit-solver.ts';
import { groupBy } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import { type Cone, type Editor, type MovableFlipFlop, pinsKey, postOrder } from './editor.ts';
import { FlowNetwork } from './min-cut.ts';
import type { Freedom } from './movable.ts';
import type { Slacks } from './slacks.ts';

/** In tenths of a cell: a flip-flop beside its own LUT, one in a cell of its own, one on a carry, and a path that stays late. */
const COST = { beside: 2, alone: 10, onCarry: 20, late: 1e4 };
/** The slack after so many further flip-flops in a row counts too, since those can be moved in turn. */
export const STAGES = 3;
/** The levels that a path loses at each of those, since it cannot be cut just anywhere. */
const STAGE_LEVELS = 1.5;
const CONFLICTS = 2000;
const WORK_PER_EDGE = 300;
const [SOURCE, SINK] = [-1, -2];

/** For each flip-flop that may move backward, the delay that may be put after it, and the delay that it has to get rid of. */
function slacksAround(
  slacks: Slacks,
  movable: ReadonlySet<Signal>,
  period: number,
): { room: Map<Signal, number>; late: Map<Signal, number> } {
  const { arrivals, latchAt } = slacks;
  const deadlines = slacks.deadlines(period);
  let room = new Map<Signal | undefined, number>();
  for (let stage = 0; stage <= STAGES; stage++) {
    const required = slacks.required(
      deadlines.map(
        (deadline, at) => deadline + Math.max(0, (room.get(latchAt[at]) ?? 0) - STAGE_LEVELS * slacks.level),
      ),
    );
    room = new Map([...movable].map((latch) => [latch, required[latch] - arrivals[latch]]));
  }
  const late = latchAt.flatMap((latch, at): [Signal, number][] =>
    latch !== undefined && movable.has(latch) ? [[latch, arrivals[slacks.dataOf(latch)] - deadlines[at]]] : [],
  );
  return { room: room as Map<Signal, number>, late: new Map(late) };
}

/** Values for a cone's leaves under which it gives some outputs. They are 0 where that will do, and as `given` where that has one. */
function justified(
  cone: Cone,
  wanted: readonly boolean[],
  given: readonly (boolean | undefined)[],
  budget: Budget,
): boolean[] | undefined {
  for (const triesZeros of [true, false]) {
    const aig = new Aig(cone.inputCount);
    const inputs = given.map((value, at) =>
      value === undefined && !triesZeros ? aig.input(at) : Number(value ?? false),
    );
    const literals = appendNetlist(aig, cone, undefined, inputs);
    const holds = aig.andAll(cone.outputs.map((output, at) => literals[output] ^ Number(!wanted[at])));
    if (holds === 1) return given.map((value) => value ?? false);
    const solver = new CircuitSolver(aig);
    if (holds === 0 || solver.solve(holds, CONFLICTS, budget) !== 'satisfiable') continue;
    const model = new Set(solver.model());
    return given.map((value, at) => value ?? model.has(aig.input(at)));
  }
  return undefined;
}

/** Moves flip-flops that have the same pins. */
class Group {
  private readonly editor: Editor;
  private readonly slacks: Slacks;
  private readonly budget: Budget;
  /** The flip-flops with those pins that may serve as they are, by their data. */
  private readonly existing: Map<Signal, Signal>;

  constructor(editor: Editor, slacks: Slacks, existing: Map<Signal, Signal>, budget: Budget) {
    this.editor = editor;
    this.slacks = slacks;
    this.existing = existing;
    this.budget = budget;
  }

  /** The cells that go after the flip-flops. `worth` says what it saves to move each of those, and `room` how far it may go. */
  cellsToPass(worth: ReadonlyMap<Signal, number>, room: ReadonlyMap<Signal, number>, period: number): Set<Signal> {
    const { slacks, existing } = this;
    const { arcs, readers } = slacks.timed.graph;
    const left = new Map<Signal, number>();
    const inside = new Map<Signal, number>();
    const reach = (signal: Signal, time: number): void => {
      left.set(signal, Math.min(left.get(signal) ?? Infinity, time));
      inside.set(signal, (inside.get(signal) ?? 0) + 1);
    };
    const network = new FlowNetwork();
    // The flow runs against the signals, so that the cut lies as near to the flip-flops as it can. A signal s is the edge from 2s to 2s + 1.
    for (const [latch, saving] of worth) {
      reach(slacks.dataOf(latch), room.get(latch) as number);
      network.add(SOURCE, 2 * slacks.dataOf(latch), saving);
    }
    const order = postOrder([...left.keys()], (signal) => slacks.cellOf(signal)?.fanins ?? []).reverse();
    for (const signal of order) {
      const [cell, time] = [slacks.cellOf(signal), left.get(signal)];
      if (time === undefined) continue;
      const isShared = readers[signal] > (inside.get(signal) as number);
      const isInTime = slacks.arrivals[signal] + slacks.setupAfter(cell) <= period;
      const own = cell?.kind === 'carry' ? COST.onCarry : cell && !cell.inLatch && !isShared ? COST.beside : COST.alone;
      network.add(2 * signal, 2 * signal + 1, !isInTime ? Infinity : existing.has(signal) ? 0 : own);
      // A cell that is late has to be passed even without room for it. The next round may make that.
      const hasRoom = !isInTime || arcs[signal].every(({ delay }) => delay <= time);
      const mayPass = cell && !cell.isBoundary && cell.fanins.length > 0 && hasRoom;
      // A cell that others read too has to be built twice.
      if (!mayPass || (isShared && !cell.inLatch)) network.add(2 * signal + 1, SINK, mayPass ? COST.alone : Infinity);
      for (const { from, delay } of mayPass ? arcs[signal] : []) {
        reach(from, time - delay);
        network.add(2 * signal + 1, 2 * from, Infinity);
      }
    }
    this.budget.spend(WORK_PER_EDGE * network.size);
    const near = network.cut(SOURCE, SINK);
    return new Set(order.filter((signal) => near.has(2 * signal + 1)));
  }

  /** Gives false if no values of the new flip-flops give the old ones' at power-up or under reset. */
  move(latches: readonly Signal[], passed: ReadonlySet<Signal>): boolean {
    const { editor, slacks, existing, budget } = this;
    const latchOf = (signal: Signal): Latch => (editor.flipFlops.get(signal) as MovableFlipFlop).latch;
    const cone = editor.cone(
      latches.map((latch) => slacks.dataOf(latch)),
      (signal) => !passed.has(signal),
    );
    const [{ name, enable, reset }] = latches.map(latchOf);
    const readings = [
      ({ initial }: Latch) => initial === 'one',
      ({ initial, reset }: Latch) => reset?.value ?? initial === 'one',
    ];
    for (const shares of [true, false]) {
      const shared = cone.leaves.map((leaf) => (shares ? existing.get(leaf) : undefined));
      const [starts, resets] = readings.map((read) =>
        justified(
          cone,
          latches.map(latchOf).map(read),
          shared.map((other) => (other === undefined ? undefined : read(latchOf(other)))),
          budget,
        ),
      );
      if (!starts || !resets) continue;
      const stem = `${registerOf(name).replace(/_early(_\d+)?$/, '')}_early`;
      const outputs = cone.leaves.map((leaf, at) => {
        const added =
          shared[at] === undefined
            ? editor.addFlipFlop(stem, latches[0], { enable, reset }, [starts[at], resets[at]], cone, 'backward')
            : undefined;
        added?.feed(leaf);
        return shared[at] ?? added?.output;
      });
      if (!outputs.every((output) => output !== undefined)) return false;
      editor.removeFlipFlops(latches, editor.append(cone, outputs));
      return true;
    }
    return false;
  }
}

/**
 * Moves backward the flip-flops whose data misses a period, as far as the paths after them allow. With `forCells`, it moves
 * those instead whose move saves cells within the period. Says whether any moved.
 */
export function moveBackward(
  editor: Editor,
  slacks: Slacks,
  freedoms: ReadonlyMap<Signal, Freedom>,
  { period, forCells = false }: { period: number; forCells?: boolean },
  budget: Budget,
): boolean {
  const { readers, endpoints } = slacks.timed.graph;
  const atPorts = new Set(endpoints.flatMap(({ from, edge }) => (edge ? [] : [from])));
  const movable = new Set(
    [...freedoms].flatMap(([latch, { backward }]) => (backward && !atPorts.has(latch) ? [latch] : [])),
  );
  const { room, late } = slacksAround(slacks, movable, period);
  const feedsLatch = new Set([...editor.flipFlops.values()].map(({ data }) => data));
  const worthOf = (latch: Signal): number => {
    const [lateness = 0, slack = 0] = [late.get(latch), room.get(latch)];
    if (!slacks.cellOf(slacks.dataOf(latch)) || lateness > slack) return 0;
    if (!forCells) return lateness > 0 ? COST.late : 0;
    // A flip-flop that reads only this one comes to lie beside a LUT.
    const saves = Number(slacks.isBare(latch)) + Number(feedsLatch.has(latch) && readers[latch] === 1);
    return saves && slack > 0 ? COST.beside + saves * (COST.alone - COST.beside) : 0;
  };
  // A flip-flop that has been moved forward is tied to others that may be moved now, so it cannot stand for any.
  const isAhead = new Set(
    slacks.design.ports.relation?.added.flatMap(({ name, value }) => (value === undefined ? [] : [name])),
  );
  const flipFlops = [...editor.flipFlops].filter(
    ([signal, { latch }]) => freedoms.has(signal) && !isAhead.has(latch.name),
  );
  let hasMoved = false;
  for (const members of groupBy(flipFlops, ([, { latch }]) => pinsKey(latch)).values()) {
    const worth = new Map(
      members.flatMap(([signal]) => (movable.has(signal) && worthOf(signal) > 0 ? [[signal, worthOf(signal)]] : [])),
    );
    if (worth.size === 0) continue;
    const serving = members.filter(([signal]) => !worth.has(signal) && freedoms.get(signal)?.forward);
    const group = new Group(editor, slacks, new Map(serving.map(([signal, { data }]) => [data, signal])), budget);
    const passed = group.cellsToPass(worth, room, slacks.periodOf(members[0][0], period));
    const moving = [...worth.keys()].filter((latch) => passed.has(slacks.dataOf(latch)));
    if (moving.length > 0 && group.move(moving, passed)) hasMoved = true;
  }
  return hasMoved;
}
