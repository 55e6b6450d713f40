// The readers give `if (reset) q = 0; else if (open) q = d;` the gate `reset | open` and the data `reset ? 0 : d`. When the
// reset ends, the gate closes just as the data turns to `d`, and the latch may catch it. The source has no such race.
import { tableBit } from '../../../logic/table.ts';
import { range } from '../../../support/arrays.ts';
import type { Elaboration } from './elaboration.ts';
import { controlSolver, gateOf, isInferredLatch } from './false-latches.ts';
import {
  type Gate,
  type GateGraph,
  inverter,
  mux,
  type Net,
  ONE,
  type Register,
  TABLES,
  ZERO,
} from '../../../word/gates/gates.ts';

/** The `if`s of a latch's own block are among so many levels of gates before it. */
const LEVELS = 12;

/** A net with a value, as `ZERO` or `ONE`. */
type Setting = [net: Net, value: Net];

/** The constant that a gate gives on some inputs, or the one input that it passes on. */
function shortCut({ kind, table }: Gate, inputs: readonly Net[]): Net | undefined {
  if (kind === 'known' || kind === 'boundary') return undefined;
  if (kind === 'select') {
    const at = inputs.findIndex((net, pin) => pin % 2 === 1 && net !== ZERO);
    return at < 0 ? inputs[0] : inputs[at] === ONE ? inputs[at + 1] : undefined;
  }
  const rows = range(2 ** inputs.length).filter((row) =>
    inputs.every((net, pin) => net > ONE || net === ((row >> pin) & 1)),
  );
  const gives = (value: (row: number) => number): boolean =>
    rows.every((row) => Number(tableBit(table, row)) === value(row));
  return [ZERO, ONE].find((value) => gives(() => value)) ?? inputs.find((_, pin) => gives((row) => (row >> pin) & 1));
}

/** A net's value under some settings. New gates are made only with `builds`; without, the net stands for any other value. */
function cofactor(graph: GateGraph, root: Net, settings: readonly Setting[], builds: boolean): Net {
  const done = new Map<Net, Net>(settings);
  const visit = (net: Net, level: number): Net => {
    const gate = graph.gate(net);
    if (done.has(net) || !gate || level > LEVELS) return done.get(net) ?? net;
    done.set(net, net);
    const inputs = gate.inputs.map((input) => visit(input, level + Number(gate.inputs.length > 1)));
    const isChanged = inputs.some((input, pin) => input !== gate.inputs[pin]);
    if (isChanged) done.set(net, shortCut(gate, inputs) ?? (builds ? graph.add({ ...gate, inputs }) : net));
    return done.get(net) ?? net;
  };
  return visit(root, 0);
}

/** Both values of each net in a net's logic, from the outputs back. Copies and complements of other nets are left out. */
function settingsBefore(graph: GateGraph, root: Net): Setting[] {
  const levels = new Map([[root, 0]]);
  for (const [net, level] of levels) {
    for (const input of level < LEVELS ? (graph.gate(net)?.inputs ?? []) : [])
      if (!levels.has(input)) levels.set(input, level + 1);
  }
  const isCopy = (net: Net): boolean => graph.gate(net)?.kind !== 'boundary' && graph.gate(net)?.inputs.length === 1;
  const nets = [...levels.keys()].filter((net) => net > ONE && !isCopy(net));
  return nets.flatMap((net): Setting[] => [
    [net, ZERO],
    [net, ONE],
  ]);
}

/**
 * Gives a level-sensitive latch as its reset all that opens it and makes its data one constant. Its gate and its data then
 * no longer read those nets, and its data does not read what the gate needs in order to be open.
 */
function separateReset(latch: Register, graph: GateGraph, isExported: boolean): void {
  const [open, closed] = latch.trigger === 'high' ? [ONE, ZERO] : [ZERO, ONE];
  const active = ([net, value]: Setting): Net => (value === ONE ? net : graph.add(inverter(net)));
  const opposite = ([net, value]: Setting): Setting => [net, value ^ 1];
  const { clock: gate = open } = latch;
  let { data } = latch;
  let candidates = settingsBefore(graph, gate);
  if (latch.reset) {
    // Yosys takes any constant in the data for a reset, even one that lasts only while the gate is open.
    const resets = active([latch.reset.net, Number(latch.reset.activeHigh)]);
    data = graph.add(mux(resets, Number(latch.reset.value), data));
    if (isExported) candidates = settingsBefore(graph, resets).slice(0, 2);
  }
  const resets: Setting[] = [];
  let value: Net | undefined;
  for (const setting of candidates) {
    const under = (net: Net, last: Setting): Net => cofactor(graph, net, [...resets.map(opposite), last], false);
    if (under(gate, setting) !== open || under(gate, opposite(setting)) <= ONE) continue;
    const loaded = under(data, setting);
    if (loaded <= ONE && loaded === (value ??= loaded)) resets.push(setting);
  }
  latch.clock = cofactor(graph, gate, resets.map(opposite), true);
  const closers = settingsBefore(graph, latch.clock).filter(
    (one) => cofactor(graph, latch.clock ?? open, [one], false) === closed,
  );
  latch.data = cofactor(graph, data, [...resets, ...closers].map(opposite), true);
  const [net, activeHigh] =
    resets.length === 1 ? [resets[0][0], resets[0][1] === ONE] : [graph.reduce(TABLES.or, resets.map(active)), true];
  latch.reset = resets.length === 0 ? undefined : { net, activeHigh, value: value === ONE, asynchronous: true };
}

/** Takes the resets out of the gates and the data of the source's latches. An export's latches keep the resets that they have. */
export function separateLatchResets(registers: readonly Register[], { graph, wires }: Elaboration): void {
  const latches = registers.filter(isInferredLatch);
  const canAllBeOff = controlSolver(latches, graph);
  for (const latch of latches) {
    const { reset } = latch;
    const { exported } = wires.facts(latch.state);
    // Data that never changes cannot race.
    const isSteady = exported || graph.beforeWires(latch.data) <= ONE;
    const isApart = reset ? canAllBeOff([gateOf(latch), { ...reset, activeHigh: !reset.activeHigh }]) : isSteady;
    if (!isApart) separateReset(latch, graph, Boolean(exported));
  }
}
