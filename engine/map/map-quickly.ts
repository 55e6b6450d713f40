import { type AigNetwork, compact } from '../network/aig.ts';
import type { Netlist } from '../network/netlist.ts';
import { History, withChoices } from '../optimize/choices.ts';
import { SCRIPTS } from '../optimize/scripts.ts';
import { type LutMapOptions, mapToLuts } from './map-luts.ts';

/** A few optimisation passes, then one mapping that may take each part from any of them. */
export function mapQuickly(network: AigNetwork, options: LutMapOptions): Netlist {
  const history = new History();
  let current = history.record(compact(network));
  for (const step of SCRIPTS.quick) current = history.record(step(current, { budget: options.budget }));
  return mapToLuts(withChoices(history.snapshots.toReversed()), options);
}
