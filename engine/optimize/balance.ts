import { Aig } from '../network/aig.ts';
import type { PassOptions } from './pass.ts';
import { derive, inputImages, type Snapshot } from './snapshot.ts';
import { findSupergates, TreeBuilder } from './supergates.ts';

const WORK_PER_NODE = 50;

/** Rebuilds every wide AND and XOR as a tree of the least depth, on gates that exist where it can. */
export function balance(network: Snapshot, { keepDepth, budget, random }: PassOptions): Snapshot {
  if (budget && !budget.spend(WORK_PER_NODE * network.aig.andCount)) return network;
  const aig = new Aig(network.aig.inputCount, network.aig.andCount);
  const images = inputImages(network.aig);
  new TreeBuilder(aig, !keepDepth, random).build(findSupergates(network), images);
  return derive(network, aig, images);
}
