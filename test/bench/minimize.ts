// Repeats Shiple's Table 3, and compares the schedule's parameters.
//
//   node test/bench/minimize.ts FOLDER [NAME...]
//
// A sequential circuit gives the calls met while traversing it: each frontier, and each next-state function under the
// states being explored. A combinational one gives a call for each output.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { print, printTable, say } from '../../cli/output.ts';
import { Bdd, ONE, ZERO } from '../../engine/bdd/bdd.ts';
import { transfer } from '../../engine/bdd/compose.ts';
import { bddSize, mintermShare } from '../../engine/bdd/measure.ts';
import { readCircuit } from '../../engine/formats/read.ts';
import { buildForComparison } from '../../engine/minimize/compare.ts';
import { MATCHING_HEURISTICS } from '../../engine/minimize/heuristics.ts';
import { lowerBound } from '../../engine/minimize/lower-bound.ts';
import { matchInWindows } from '../../engine/minimize/schedule.ts';
import { setsOf } from '../../engine/minimize/sets.ts';
import { transitionsOf } from '../../engine/minimize/transitions.ts';
import { traverse } from '../../engine/minimize/traverse.ts';
import { Budget } from '../../engine/support/budget.ts';
import { attempt } from '../../engine/support/errors.ts';

const TRAVERSAL_WORK = 1e9;
const WINDOW_SIZES = [1, 2, 4, 8];
const STOPS = [0, 2, 4, 8];

const HEURISTICS = [
  ...MATCHING_HEURISTICS,
  { name: 'f_orig', cover: (_, [{ value }]) => [value] },
  { name: 'f_and_c', cover: (bdd, [{ value, care }]) => [bdd.and(value, care)] },
  { name: 'f_or_nc', cover: (bdd, [{ value, care }]) => [bdd.or(value, care ^ 1)] },
];
const BUCKETS = [
  { title: 'all', holds: () => true },
  { title: 'care < 5%', holds: ({ share }) => share < 0.05 },
  { title: '5% to 95%', holds: ({ share }) => share >= 0.05 && share <= 0.95 },
  { title: 'care > 95%', holds: ({ share }) => share > 0.95 },
];

const calls = [];

function isCube(bdd, f) {
  while (f > ONE && (bdd.low(f) === ZERO || bdd.high(f) === ZERO)) f = bdd.low(f) || bdd.high(f);
  return f <= ONE;
}

/** As in the paper, calls that every sibling heuristic solves exactly are left out. */
function measure(source, { value: f, care: c }) {
  if (isCube(source, c) || source.disjoint(f, c) || source.disjoint(f ^ 1, c)) return;
  const bdd = new Bdd(source.variableCount, new Budget(), source.order);
  const [value, care] = transfer(source, [f, c], bdd);
  const call = { share: mintermShare(bdd, care), sizes: {}, milliseconds: {}, schedules: {} };
  for (const { name, cover } of HEURISTICS) {
    bdd.collect([value, care]);
    const start = performance.now();
    const [root] = cover(bdd, [{ value, care }]);
    call.milliseconds[name] = performance.now() - start;
    if (!bdd.agree(root, value, care)) throw new Error(`${name} gave no cover`);
    call.sizes[name] = bddSize(bdd, [root]);
  }
  call.sizes.min = Math.min(...Object.values(call.sizes));
  call.sizes.low_bd = lowerBound(bdd, { value, care });
  for (const windowSize of WINDOW_SIZES) {
    for (const stopTopDown of STOPS) {
      const roots = matchInWindows(bdd, [setsOf(bdd, { value, care })], { windowSize, stopTopDown });
      call.schedules[`${windowSize} ${stopTopDown}`] = bddSize(bdd, roots);
    }
  }
  calls.push(call);
}

function measureCircuit(circuit) {
  if (circuit.ports.latches.length === 0) {
    const { bdd, outputs } = buildForComparison(circuit, {});
    return outputs.map((isf) => measure(bdd, isf));
  }
  return traverse(transitionsOf(circuit), new Budget({ work: TRAVERSAL_WORK }), (bdd, frontier, chosen, nextStates) => {
    measure(bdd, frontier);
    for (const value of nextStates) measure(bdd, { value, care: chosen });
  });
}

function printResults() {
  const sum = (list, figure) => list.reduce((total, call) => total + (figure(call) ?? 0), 0);
  const buckets = BUCKETS.map(({ title, holds }) => ({ title, list: calls.filter(holds) })).filter(
    ({ list }) => list.length > 0,
  );
  const total = (list, name) => sum(list, ({ sizes }) => sizes[name]);
  const names = Object.keys(calls[0].sizes).sort((a, b) => total(calls, a) - total(calls, b));
  printTable([
    ['heuristic', ...buckets.flatMap(({ title, list }) => [`${title} (${list.length})`, '% of min']), 'ms'],
    ...names.map((name) => [
      name,
      ...buckets.flatMap(({ list }) => [total(list, name), Math.round((100 * total(list, name)) / total(list, 'min'))]),
      Math.round(sum(calls, ({ milliseconds }) => milliseconds[name])),
    ]),
  ]);
  print('');
  printTable([
    ['window', ...STOPS.map((stop) => `stop at ${stop}`)],
    ...WINDOW_SIZES.map((size) => [
      size,
      ...STOPS.map((stop) => sum(calls, ({ schedules }) => schedules[`${size} ${stop}`])),
    ]),
  ]);
}

const [folder, ...wanted] = process.argv.slice(2);
if (!folder) {
  say('usage: node test/bench/minimize.ts FOLDER [NAME...]');
  process.exit(2);
}
for (const name of readdirSync(folder).sort()) {
  if (wanted.length > 0 && !wanted.includes(name.replace(/\.\w+$/, ''))) continue;
  const { circuit } = await readCircuit([{ name, bytes: readFileSync(join(folder, name)) }]);
  const before = calls.length;
  const finished = attempt(() => measureCircuit(circuit));
  say(`${name}: ${calls.length - before} calls${finished ? '' : ', then a limit was reached'}`);
}
if (calls.length > 0) printResults();
else say("no call had don't cares worth spending");
