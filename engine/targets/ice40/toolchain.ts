import { optionalFlag, SUITE, type Toolchain } from '../toolchain.ts';

/** The pins of each package, by the size in the device's name. From Project IceStorm's database. */
const PINS: Record<string, Partial<Record<string, number>>> = {
  '384': { qn32: 21, cm36: 25, cm49: 37 },
  '1k': {
    swg16tr: 10,
    cm36: 25,
    cm49: 35,
    cb81: 62,
    cm81: 63,
    qn84: 67,
    vq100: 72,
    cb121: 92,
    cm121: 95,
    cb132: 95,
    tq144: 96,
  },
  '3k': { uwg30: 21, sg48: 39 },
  '4k': { cm81: 63, bg121: 93, cm121: 93, cb132: 95, tq144: 107, cm225: 167 },
  '5k': { uwg30: 21, sg48: 39 },
  '8k': { cm81: 63, bg121: 93, cm121: 93, cb132: 95, cm225: 178, ct256: 206 },
};

export const toolchain: Toolchain = {
  steps: ({ device, packageName, hasConstraints, part }) => [
    [
      ...['nextpnr-ice40', `--${device.name}`, ...optionalFlag('--package', packageName)],
      ...(part === 'route' ? [] : ['--pcf', 'constraints', ...(hasConstraints ? [] : ['--pcf-allow-unconstrained'])]),
      ...(part === 'pack' ? [] : ['--asc', 'routed']),
    ],
    ['icepack', 'routed', 'bitstream'],
  ],
  advice: `Install nextpnr and Project IceStorm: on Debian and Ubuntu \`apt install nextpnr-ice40 fpga-icestorm\`, elsewhere ${SUITE}`,
  constraints: '.pcf',
  frequencyLine: (net, megahertz) => `set_frequency ${net} ${megahertz}`,
  pinCount({ device, packageName }) {
    const packages = PINS[device.name.slice(2)];
    return packageName === undefined ? Math.max(...Object.values(packages).map(Number)) : packages[packageName];
  },
  flipFlopsPerCell: 1,
  logicCells: 'ICESTORM_LC',
  blockRams: (utilization) => utilization.ICESTORM_RAM,
  // nextpnr times every pin of this cell as that of a flip-flop, whatever its registers.
  untimedCells: /^SB_MAC16$/,
};
