// What runs on designs and on plain logic have in common when they go on from an earlier netlist.
import type { MappingRecord } from '../reuse/record.ts';
import { fabricOf, inferenceFor, type MapOptions, searches } from './options.ts';
import type { Outcome } from './run.ts';

/** The method of a run that went on from an earlier one. No script repeats such a run. */
export const REUSED = 'reused';

/** All that a design's netlist was made to suit. */
export function purposeOf(options: MapOptions): string {
  const { objective, maxDepth, clocks = {}, device, speed, ignoreDontCares, reachable } = options;
  const frequencies = Object.values(clocks).sort((a, b) => a - b);
  return JSON.stringify([
    fabricOf(options).name,
    objective,
    maxDepth,
    frequencies,
    device,
    speed,
    ignoreDontCares,
    reachable,
    // A script gives the aims that a search has chosen, and the record has those apart.
    { ...inferenceFor(options), aims: undefined },
  ]);
}

/** Why a run cannot go on from a record, if it cannot. */
function hindranceTo({ purpose, design }: MappingRecord, options: MapOptions, isDesign: boolean): string | undefined {
  if (options.script !== undefined || options.method !== 'auto') return 'a script or a method says how to map';
  if (fabricOf(options).cell !== 'lut') return 'only LUTs can be reused';
  if (isDesign !== (design !== undefined)) return 'it has no record of how Caremap mapped it for this fabric';
  if (design && purpose !== purposeOf(options)) return 'it was made for another chip, objective or clock';
  return undefined;
}

/** Maps with the earlier netlist's help, and proves the result whatever the options say. If anything goes wrong, it maps afresh. */
export async function reusing(
  earlier: MappingRecord,
  options: MapOptions,
  isDesign: boolean,
  map: (options: MapOptions, earlier?: MappingRecord) => Promise<Outcome>,
): Promise<Outcome> {
  // A quick run's netlist has nothing to offer a search.
  if (earlier.design?.isSearched === false && searches(options)) return map(options);
  let hindrance = hindranceTo(earlier, options, isDesign);
  try {
    const outcome = hindrance === undefined ? await map({ ...options, verify: true }, earlier) : undefined;
    if (outcome?.proof === 'proved') return outcome;
    hindrance ??= 'its proof did not end';
  } catch (error) {
    // A damaged record can break any step. A fault that is not the record's comes again.
    hindrance = (error as Error).message;
  }
  const fresh = await map(options);
  return { ...fresh, warnings: [`the earlier netlist is not reused: ${hindrance}`, ...fresh.warnings] };
}
