import { expect, it } from 'vitest';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { listedNetwork } from '../../../engine/network/circuit.ts';
import { LutNetwork, timingWithin } from '../../../engine/network/lut-network.ts';
import { netlistLevels } from '../../../engine/network/netlist.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { randomCircuit } from '../../support/circuits.ts';

const stateOf = (network) => ({
  drivers: [...network.drivers],
  luts: range(network.capacity)
    .filter((id) => network.isLut(id))
    .map((id) => [id, [...network.faninsOf(id)], network.tables[8 * id], network.levels[id], network.fanoutCounts[id]]),
});

/** Puts a new LUT on earlier signals in the place of an old one. */
function editAtRandom(network, random) {
  const old = network.luts[random.below(network.lutCount)];
  const earlier = range(network.capacity).filter((id) => network.levels[id] < network.levels[old]);
  if (earlier.length === 0) return;
  const lut = network.add([random.pick(earlier), random.pick(earlier)], BigInt(random.below(16)));
  network.redirect(old, lut);
  network.freeIfUnused(old);
  network.propagate([lut], (reader) => network.updateLevel(reader) || reader === lut);
}

it.each(range(8))('keeps and takes back edits under the same ids, in case %i', (seed) => {
  const random = new Random(seed);
  const netlist = mapToLuts(listedNetwork(randomCircuit(seed, { outputs: 8, gates: 120 })), {
    lutSize: 3,
    goal: 'area',
  });
  const delays = { arrivals: [0, 3, 1, 0, 2, 0], offsets: netlist.outputs.map(() => 0) };
  const [network, saved] = range(2).map(() => new LutNetwork(netlist, timingWithin(netlist, 99, delays), 4));
  for (const round of range(12)) {
    const before = stateOf(network);
    range(3).forEach(() => editAtRandom(network, random));
    const after = stateOf(network);
    if (round % 3 === 0) saved.copyEdits(network);
    else network.copyEdits(saved);
    for (const each of [network, saved]) {
      each.forgetEdits();
      expect(stateOf(each)).toEqual(round % 3 === 0 ? after : before);
    }
    const result = network.toNetlist();
    const levels = netlistLevels(result, delays);
    expect(result.outputs.map((output) => levels[output])).toEqual(
      [...network.drivers].map((id) => network.levels[id]),
    );
  }
});
