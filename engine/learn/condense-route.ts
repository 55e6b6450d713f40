import { compact, copyCones } from '../network/aig.ts';
import { condense } from './condense.ts';
import type { Route } from './route.ts';

const MOST_GATES = 2000;
const PATIENCE = 100;

/** Occam's razor on the leading circuit: the smaller it gets while it fits the examples, the better it tends to guess. */
export const condenseRoute: Route = async (sample, { aig, budget, random, pause, propose, start }) => {
  let network = compact({ aig, outputs: [start] });
  if (network.aig.andCount > MOST_GATES) return;
  for (let pass = 1, stale = 0; stale < PATIENCE && network.aig.andCount > 1 && !budget.exhausted; pass++, stale++) {
    await pause();
    const before = network.aig.andCount;
    network = condense(network, sample, budget, random);
    if (network.aig.andCount === before) continue;
    stale = 0;
    propose(copyCones(network.aig, network.outputs, aig)[0], `pass ${pass}`);
  }
};
