import { VARIABLE_WORDS, wordCount } from '../logic/bits.ts';
import type { Signal } from '../network/netlist.ts';
import type { Random } from '../support/random.ts';
import { type LutGraph, NONE, PINS, TABLE_WORDS } from './lut-graph.ts';
import { acrossPin } from './resubstitute.ts';
import type { Sample } from './sample.ts';

// Edits that add or remove a LUT and change no output on any row.

const WIRE = 0b10;
const INVERTER = 0b01;
const spare = new Int32Array(TABLE_WORDS);

/** Takes a LUT that has become a wire or an inverter out of the paths through it. */
export function bypassIfTrivial(sample: Sample, lut: Signal): void {
  const { graph, space } = sample;
  if (graph.pinCounts[lut] !== 1) return;
  const source = graph.fanins[PINS * lut];
  const table = space.words[graph.tableWord(lut)] & 0b11;
  if (table !== WIRE && table !== INVERTER) return;
  while (graph.firstEdge[lut] !== NONE) {
    const edge = graph.firstEdge[lut];
    if (table === INVERTER) complementPin(sample, edge >> 3, edge & 7);
    graph.rewire(edge, source);
    touch(sample, edge >> 3);
  }
  while (table === WIRE && graph.firstOutput[lut] !== NONE) graph.drive(graph.firstOutput[lut], source);
  graph.freeIfUnused(lut);
}

/**
 * Adds a LUT that changes nothing yet, placed so that its function reaches `lut`: a wire or a copy on one of its pins,
 * a constant on a new pin, or its own copy behind it. Gives the LUT that has freedom to gain, or NONE.
 */
export function insertNear(sample: Sample, lut: Signal, lutSize: number, random: Random): Signal {
  const { graph } = sample;
  const count = graph.pinCounts[lut];
  if (!graph.hasRoom) return NONE;
  const latest = graph.traceCone(lut);
  const edge = PINS * lut + random.below(count);
  const fanin = graph.fanins[edge];
  switch (random.below(4)) {
    case 0:
      return count > 0 && graph.levels[fanin] + 2 <= latest
        ? replaceFanin(sample, edge, wireFrom(sample, fanin))
        : NONE;
    case 1:
      return count > 0 && isShared(graph, fanin) ? replaceFanin(sample, edge, copyOf(sample, fanin)) : NONE;
    case 2:
      return count < lutSize && latest >= 2 ? addIdlePin(sample, lut, random) : NONE;
    default:
      return graph.levels[lut] < latest ? pushBack(sample, lut) : NONE;
  }
}

function isShared(graph: LutGraph, signal: Signal): boolean {
  return graph.isLut(signal) && (graph.fanoutCounts[signal] > 1 || graph.firstOutput[signal] !== NONE);
}

function replaceFanin(sample: Sample, edge: number, fanin: Signal): Signal {
  sample.graph.rewire(edge, fanin);
  touch(sample, edge >> 3);
  return fanin;
}

function wireFrom(sample: Sample, source: Signal): Signal {
  const { graph } = sample;
  const wire = graph.create();
  graph.addPin(wire, source);
  sample.space.words[graph.tableWord(wire)] = VARIABLE_WORDS[0];
  return introduce(sample, wire);
}

function copyOf(sample: Sample, lut: Signal): Signal {
  const { graph } = sample;
  const copy = graph.create();
  for (let pin = 0; pin < graph.pinCounts[lut]; pin++) graph.addPin(copy, graph.fanins[PINS * lut + pin]);
  sample.space.words.copyWithin(graph.tableWord(copy), graph.tableWord(lut), graph.tableWord(lut) + TABLE_WORDS);
  return introduce(sample, copy);
}

/** The LUT's logic moves to a new LUT, of which it becomes a wire. */
function pushBack(sample: Sample, lut: Signal): Signal {
  const { graph } = sample;
  spare[0] = copyOf(sample, lut);
  graph.setPins(lut, spare, 1);
  sample.space.words[graph.tableWord(lut)] = VARIABLE_WORDS[0];
  touch(sample, lut);
  return lut;
}

/** A new LUT, 0 for now, on a new pin whose 1 clears, sets or flips the LUT. */
function addIdlePin(sample: Sample, lut: Signal, random: Random): Signal {
  const { graph } = sample;
  const { words } = sample.space;
  const idle = graph.create();
  words[graph.tableWord(idle)] = 0;
  introduce(sample, idle);
  const count = graph.pinCounts[lut];
  const at = graph.tableWord(lut);
  const effect = random.below(3);
  for (let word = 0; word < wordCount(count); word++) {
    const whenOne = effect === 2 ? ~words[at + word] : -effect;
    if (count >= 5) words[at + wordCount(count) + word] = whenOne;
    else words[at] = (words[at] & ((1 << (1 << count)) - 1)) | (whenOne << (1 << count));
  }
  graph.addPin(lut, idle);
  touch(sample, lut);
  return idle;
}

function complementPin(sample: Sample, lut: Signal, pin: number): void {
  const { words } = sample.space;
  const at = sample.graph.tableWord(lut);
  const length = wordCount(sample.graph.pinCounts[lut]);
  for (let word = 0; word < length; word++) spare[word] = acrossPin(words, at, word, pin);
  for (let word = 0; word < length; word++) words[at + word] = spare[word];
}

function introduce(sample: Sample, lut: Signal): Signal {
  sample.graph.updateLevel(lut);
  sample.simulateLut(lut);
  sample.changes[lut] = ++sample.clock;
  return lut;
}

function touch(sample: Sample, lut: Signal): void {
  sample.changes[lut] = ++sample.clock;
  sample.graph.traceCone(lut);
  sample.graph.updateConeLevels();
}
