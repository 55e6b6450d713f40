import { choiceNamed } from '../support/choices.ts';
import type { Fabric } from '../fabric/fabric.ts';
import { TARGETS } from './targets.ts';

export const VENDOR_FABRICS: readonly Fabric[] = Object.values(TARGETS).map(({ fabric }) => fabric);

export const FABRICS: readonly Fabric[] = [
  ...[2, 3, 4, 5, 6, 7, 8].map((size): Fabric => ({
    name: `lut${size}`,
    summary: `Generic ${size}-input LUTs`,
    cell: 'lut',
    lutSize: size,
  })),
  ...VENDOR_FABRICS,
  { name: 'mux', summary: '2:1 multiplexers', cell: 'mux', lutSize: 3 },
  { name: 'aig', summary: 'Two-input AND gates with free inverters', cell: 'and', lutSize: 2 },
];

export function fabricNamed(name: string): Fabric {
  return choiceNamed('fabric', FABRICS, name);
}
