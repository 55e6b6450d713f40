import { type BuildTarget, type PlacerInput, placerInput } from '../../engine/flow/placer-input.ts';
import { namedDesign } from './netlists.ts';

export async function prepareBuild(input: {
  netlist: Uint8Array;
  annotations?: Uint8Array;
  target: BuildTarget;
}): Promise<PlacerInput> {
  return placerInput(await namedDesign(input), input.target);
}
