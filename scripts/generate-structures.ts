// Writes engine/optimize/structure-table.ts: for each NPN class of four variables, the small graphs that a
// seeded random walk meets. Run it with `npx node scripts/generate-structures.ts`.
import { writeFileSync } from 'node:fs';
import { VARIABLE_WORDS } from '../engine/logic/bits.ts';
import { matchNpn, npnClass } from '../engine/logic/npn.ts';
import { Aig, aigDepth, type AigNetwork, compact, type Literal } from '../engine/network/aig.ts';
import { expandTable } from '../engine/network/convert.ts';
import { imageOf, inputImages } from '../engine/optimize/snapshot.ts';
import { FIRST_GATE, LITERAL_RADIX, PINS } from '../engine/optimize/structures.ts';
import { range } from '../engine/support/arrays.ts';
import { Random } from '../engine/support/random.ts';

const RESTARTS = 6;
const STEPS = 400;
const KEPT = 16;
const TRIES_PER_STEP = 400;
const random = new Random(1);

/** The table of every node, with one node's complemented if asked. */
function simulate(aig: Aig, flipped = -1): number[] {
  const tables = [0, ...VARIABLE_WORDS.subarray(0, PINS)];
  for (let node = FIRST_GATE; node < aig.nodeCount; node++) {
    tables.push((valueOf(tables, aig.fanin0[node]) & valueOf(tables, aig.fanin1[node])) ^ (node === flipped ? -1 : 0));
  }
  return tables;
}

function valueOf(tables: number[], literal: Literal): number {
  return tables[literal >> 1] ^ -(literal & 1);
}

/** Rebuilds a random gate as (a AND b) AND (c AND d), in any polarities, from nodes that do not depend on it. */
function step(network: AigNetwork): AigNetwork {
  const { aig, outputs } = network;
  const target = FIRST_GATE + random.below(aig.andCount);
  const tables = simulate(aig);
  const care = valueOf(tables, outputs[0]) ^ valueOf(simulate(aig, target), outputs[0]);
  const after = new Set([target]);
  for (let node = target; node < aig.nodeCount; node++) {
    if (after.has(aig.fanin0[node] >> 1) || after.has(aig.fanin1[node] >> 1)) after.add(node);
  }
  const free = range(2 * aig.nodeCount).filter((literal) => literal > 1 && !after.has(literal >> 1));
  const complement = random.below(2);
  const wanted = tables[target] ^ -complement;
  const terms: { a: Literal; b: Literal; flip: number; value: number }[] = [];
  for (const a of free) {
    for (const b of free.filter((other) => other >= a)) {
      for (const flip of a === b ? [0] : [0, 1]) {
        const value = (valueOf(tables, a) & valueOf(tables, b)) ^ -flip;
        if (!(wanted & care & ~value)) terms.push({ a, b, flip, value });
      }
    }
  }
  for (let tries = 0; tries < TRIES_PER_STEP && terms.length > 0; tries++) {
    const pair = [random.pick(terms), random.pick(terms)];
    if (pair[0].value & pair[1].value & care & ~wanted) continue;
    const copy = new Aig(PINS, 2 * aig.andCount);
    const images = inputImages(aig);
    const build = (a: Literal, b: Literal): Literal => copy.and(imageOf(images, a), imageOf(images, b));
    for (let node = FIRST_GATE; node < aig.nodeCount; node++) {
      if (!after.has(node)) images[node] = build(aig.fanin0[node], aig.fanin1[node]);
    }
    images[target] = copy.andAll(pair.map(({ a, b, flip }) => build(a, b) ^ flip)) ^ complement;
    for (const node of after) if (node !== target) images[node] = build(aig.fanin0[node], aig.fanin1[node]);
    const next = compact({ aig: copy, outputs: [imageOf(images, outputs[0])] });
    if (random.chance(0.1 ** (next.aig.andCount - aig.andCount))) return next;
  }
  return network;
}

/** The functions of a graph's gates, whatever their order and polarity. */
function gateFunctions({ aig }: AigNetwork): number[] {
  const tables = simulate(aig).slice(FIRST_GATE);
  return tables.map((table) => table ^ -(table & 1)).sort((a, b) => a - b);
}

function explore(table: number): AigNetwork[] {
  const met = new Map<string, AigNetwork>();
  for (let restart = 0; restart < RESTARTS; restart++) {
    const aig = new Aig(PINS);
    const inputs = range(PINS).map((pin) => aig.input(pin));
    let network = compact({ aig, outputs: [expandTable(aig, BigInt(table), inputs)] });
    if (network.aig.andCount === 0) return [network];
    for (let count = 0; count < STEPS; count++, network = step(network))
      met.set(gateFunctions(network).join(), network);
  }
  return [...met.values()];
}

/** Picks small, shallow graphs whose gates the ones before them lack, since those find the most to share. */
function select(graphs: AigNetwork[]): AigNetwork[] {
  const least = Math.min(...graphs.map(({ aig }) => aig.andCount));
  const pool = new Set(graphs.filter(({ aig }) => aig.andCount <= least + 1));
  const seen = new Set<number>();
  const novelty = (graph: AigNetwork): number => gateFunctions(graph).filter((gate) => !seen.has(gate)).length;
  const penalty = (graph: AigNetwork): number =>
    (graph.aig.andCount - least) * 2 * PINS + aigDepth(graph) / 2 - novelty(graph);
  const picked: AigNetwork[] = [];
  while (picked.length < KEPT && pool.size > 0) {
    const best = [...pool].reduce((a, b) => (penalty(b) < penalty(a) ? b : a));
    pool.delete(best);
    picked.push(best);
    for (const gate of gateFunctions(best)) seen.add(gate);
    for (const graph of pool) if (graph.aig.andCount > least && novelty(graph) === 0) pool.delete(graph);
  }
  return picked;
}

function encode({ aig, outputs }: AigNetwork): string {
  const fanins = range(aig.andCount).flatMap((gate) => [aig.fanin0[FIRST_GATE + gate], aig.fanin1[FIRST_GATE + gate]]);
  return [...fanins, outputs[0]].map((literal) => literal.toString(LITERAL_RADIX)).join('');
}

const classes = range(1 << 16).filter((table) => npnClass(matchNpn(table)) === table);
const rows = classes.map((table) => `  ${table}: '${select(explore(table)).map(encode).join(' ')}',\n`);
writeFileSync(
  new URL('../engine/optimize/structure-table.ts', import.meta.url),
  `// Written by scripts/generate-structures.ts.\nexport const STRUCTURES: Record<number, string> = {\n${rows.join('')}};\n`,
);
