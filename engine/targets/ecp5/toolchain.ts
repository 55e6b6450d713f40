import { optionalFlag, SUITE, type Toolchain } from '../toolchain.ts';

/** The pins of each package, by the size in the device's name. From Project Trellis's database. */
const PINS_25K = { TQFP144: 98, CSFBGA285: 118, CABGA256: 197, CABGA381: 197 };
const PINS: Record<string, Partial<Record<string, number>>> = {
  '12k': PINS_25K,
  '25k': PINS_25K,
  '45k': { ...PINS_25K, CABGA381: 203, CABGA554: 245 },
  '85k': { CSFBGA285: 118, CABGA381: 205, CABGA554: 259, CABGA756: 365 },
};
/** What nextpnr takes where it is given none. */
const USUAL_PACKAGE = 'CABGA381';

export const toolchain: Toolchain = {
  steps: ({ device, packageName, speed, hasConstraints, part }) => [
    [
      ...[
        'nextpnr-ecp5',
        `--${device.name}`,
        ...optionalFlag('--package', packageName),
        ...optionalFlag('--speed', speed),
      ],
      ...(part === 'route' ? [] : ['--lpf', 'constraints', ...(hasConstraints ? [] : ['--lpf-allow-unconstrained'])]),
      ...(part === 'pack' ? [] : ['--textcfg', 'routed']),
    ],
    ['ecppack', 'routed', 'bitstream'],
  ],
  advice: `Install nextpnr and Project Trellis: on Debian and Ubuntu \`apt install nextpnr-ecp5 fpga-trellis\`, elsewhere ${SUITE}`,
  constraints: '.lpf',
  frequencyLine: (net, megahertz) => `FREQUENCY NET "${net}" ${megahertz} MHZ;`,
  pinCount: ({ device, packageName = USUAL_PACKAGE }) => PINS[device.name.slice(-3)][packageName],
  flipFlopsPerCell: 1,
  logicCells: 'TRELLIS_COMB',
  blockRams: (utilization) => utilization.DP16KD,
};
