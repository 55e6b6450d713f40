import { VARIABLE_WORDS, wordCount } from '../logic/bits.ts';
import { acrossPin } from '../logic/table-words.ts';
import { type Cell, type Netlist, type Signal, sweepDangling } from '../network/netlist.ts';
import type { Random } from '../support/random.ts';
import { type LutNetwork, NONE, PINS, TABLE_WORDS, type Timing } from '../network/lut-network.ts';
import type { Sample } from './sample.ts';

// Edits that add or remove a LUT and change no output on any row.

const WIRE = 0b10;
const INVERTER = 0b01;
const spare = new Int32Array(TABLE_WORDS);

/** Takes a LUT that has become a wire or an inverter out of the paths through it. */
export function bypassIfTrivial(sample: Sample, lut: Signal): void {
  const { network } = sample;
  if (network.pinCounts[lut] !== 1) return;
  const source = network.fanins[PINS * lut];
  const table = network.tables[TABLE_WORDS * lut] & 0b11;
  if (table !== WIRE && table !== INVERTER) return;
  if (network.isRegistered(lut)) return absorb(sample, lut, source, table === INVERTER);
  while (network.firstEdge[lut] !== NONE) {
    const edge = network.firstEdge[lut];
    if (table === INVERTER) complementPin(sample, edge >> 3, edge & 7);
    network.rewire(edge, source);
    retime(sample, edge >> 3);
  }
  while (table === WIRE && network.firstOutput[lut] !== NONE) network.drive(network.firstOutput[lut], source);
  network.freeIfUnused(lut);
}

/** A flip-flop's LUT stays in any case, so it takes over its source's logic, and the source may fall out of use. */
function absorb(sample: Sample, lut: Signal, source: Signal, isInverted: boolean): void {
  const { network } = sample;
  const { tables } = network;
  if (!network.isLut(source)) return;
  for (let word = 0; word < TABLE_WORDS; word++) {
    tables[TABLE_WORDS * lut + word] = tables[TABLE_WORDS * source + word] ^ (isInverted ? -1 : 0);
  }
  network.setPins(lut, network.faninsOf(source).slice());
  retime(sample, lut);
}

/** Gives each registered output a LUT of its own, so that the number of LUTs is the number of cells. */
export function withRegisteredLuts(netlist: Netlist, { arrivals, required, registered }: Timing): Netlist {
  if (!registered) return netlist;
  const { inputCount } = netlist;
  const cells = [...netlist.cells];
  const outputs = netlist.outputs.map((signal, output) => {
    if (!registered[output] || (signal < inputCount && arrivals[signal] + 1 > required[output])) return signal;
    const own: Cell = cells[signal - inputCount] ?? { kind: 'lut', fanins: [signal], table: BigInt(WIRE) };
    return inputCount + cells.push(own) - 1;
  });
  return sweepDangling({ inputCount, cells, outputs });
}

/**
 * Adds a LUT that changes nothing yet, placed so that its function reaches `lut`: a wire or a copy on one of its pins,
 * a constant on a new pin, or its own copy behind it. Gives the LUT that has freedom to gain, or NONE.
 */
export function insertNear(sample: Sample, lut: Signal, lutSize: number, random: Random): Signal {
  const { network } = sample;
  const count = network.pinCounts[lut];
  if (!network.hasRoom) return NONE;
  const latest = network.traceCone(lut);
  const edge = PINS * lut + random.below(count);
  const fanin = network.fanins[edge];
  switch (random.below(4)) {
    case 0:
      return count > 0 && network.levels[fanin] + 2 <= latest
        ? replaceFanin(sample, edge, wireFrom(sample, fanin))
        : NONE;
    case 1:
      return count > 0 && isShared(network, fanin) ? replaceFanin(sample, edge, copyOf(sample, fanin)) : NONE;
    case 2:
      return count < lutSize && latest >= 2 ? addIdlePin(sample, lut, random) : NONE;
    default:
      return network.levels[lut] + 1 <= latest ? pushBack(sample, lut) : NONE;
  }
}

function isShared(network: LutNetwork, signal: Signal): boolean {
  return network.isLut(signal) && (network.fanoutCounts[signal] > 1 || network.firstOutput[signal] !== NONE);
}

function replaceFanin(sample: Sample, edge: number, fanin: Signal): Signal {
  sample.network.rewire(edge, fanin);
  retime(sample, edge >> 3);
  return fanin;
}

function wireFrom(sample: Sample, source: Signal): Signal {
  const { network } = sample;
  const wire = network.create();
  network.addPin(wire, source);
  network.tables[TABLE_WORDS * wire] = VARIABLE_WORDS[0];
  return introduce(sample, wire);
}

function copyOf(sample: Sample, lut: Signal): Signal {
  const { network } = sample;
  const copy = network.create();
  for (let pin = 0; pin < network.pinCounts[lut]; pin++) network.addPin(copy, network.fanins[PINS * lut + pin]);
  network.tables.copyWithin(TABLE_WORDS * copy, TABLE_WORDS * lut, TABLE_WORDS * lut + TABLE_WORDS);
  return introduce(sample, copy);
}

/** The LUT's logic moves to a new LUT, of which it becomes a wire. */
function pushBack(sample: Sample, lut: Signal): Signal {
  const { network } = sample;
  network.setPins(lut, [copyOf(sample, lut)]);
  network.tables[TABLE_WORDS * lut] = VARIABLE_WORDS[0];
  retime(sample, lut);
  return lut;
}

/** A new LUT, 0 for now, on a new pin whose 1 clears, sets or flips the LUT. */
function addIdlePin(sample: Sample, lut: Signal, random: Random): Signal {
  const { network } = sample;
  const { tables } = network;
  const idle = network.create();
  tables[TABLE_WORDS * idle] = 0;
  introduce(sample, idle);
  const count = network.pinCounts[lut];
  const at = TABLE_WORDS * lut;
  const effect = random.below(3);
  for (let word = 0; word < wordCount(count); word++) {
    const whenOne = effect === 2 ? ~tables[at + word] : -effect;
    if (count >= 5) tables[at + wordCount(count) + word] = whenOne;
    else tables[at] = (tables[at] & ((1 << (1 << count)) - 1)) | (whenOne << (1 << count));
  }
  network.addPin(lut, idle);
  retime(sample, lut);
  return idle;
}

function complementPin(sample: Sample, lut: Signal, pin: number): void {
  const { tables } = sample.network;
  const at = TABLE_WORDS * lut;
  const length = wordCount(sample.network.pinCounts[lut]);
  for (let word = 0; word < length; word++) spare[word] = acrossPin(tables, at, word, pin);
  for (let word = 0; word < length; word++) tables[at + word] = spare[word];
}

function introduce(sample: Sample, lut: Signal): Signal {
  sample.network.updateLevel(lut);
  sample.simulateLut(lut);
  return lut;
}

function retime(sample: Sample, lut: Signal): void {
  sample.network.traceCone(lut);
  sample.network.updateConeLevels();
}
