import type { Inference } from '../../../network/ports.ts';
import { TARGETS } from '../../../targets/targets.ts';

/** The family's own flow, with the flags that turn off the kinds of RAM that are not wanted. */
export function synthCommand({ family, blockRam, lutRam }: Inference): string {
  const { synth, noLutRam = '' } = TARGETS[family].yosys;
  return `${synth} ${blockRam ? '' : '-nobram'} ${lutRam ? '' : noLutRam}`;
}
