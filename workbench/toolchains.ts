import { join } from 'node:path';
import type { Device } from '../engine/targets/target.ts';
import type { Family } from '../engine/network/ports.ts';
import { InputError } from '../engine/support/errors.ts';

/** A program and its arguments. */
export type Step = string[];

export interface ToolSettings {
  device: Device;
  packageName: string | undefined;
  hasConstraints: boolean;
}

/** A family's open tools. They run in a folder with the file `constraints`, and leave the file `bitstream`. */
interface Toolchain {
  /** The placer, then what packs its result. */
  steps: (settings: ToolSettings) => Step[];
  /** The extension of its files of pin constraints. */
  constraints: string;
  frequencyLine: (clock: string, megahertz: number) => string;
  /** The placer's names for the places that are reported. */
  logicCells: RegExp;
  blockRams: RegExp;
  advice: string;
}

const SUITE = "YosysHQ's OSS CAD Suite";

const packageFlag = ({ packageName }: ToolSettings): string[] =>
  packageName === undefined ? [] : ['--package', packageName];

function requiredPackage({ device, packageName }: ToolSettings, example: string): string {
  if (packageName === undefined) throw new InputError(`the device ${device.name} needs a package, such as ${example}`);
  return packageName;
}

export const TOOLCHAINS: Record<Family, Toolchain> = {
  ice40: {
    steps: (settings) => [
      [
        'nextpnr-ice40',
        `--${settings.device.name}`,
        ...packageFlag(settings),
        '--pcf',
        'constraints',
        ...(settings.hasConstraints ? [] : ['--pcf-allow-unconstrained']),
        '--asc',
        'routed',
      ],
      ['icepack', 'routed', 'bitstream'],
    ],
    constraints: '.pcf',
    frequencyLine: (clock, megahertz) => `set_frequency ${clock} ${megahertz}`,
    logicCells: /^ICESTORM_LC$/,
    blockRams: /^ICESTORM_RAM$/,
    advice: `Install nextpnr and Project IceStorm: on Debian and Ubuntu \`apt install nextpnr-ice40 fpga-icestorm\`, elsewhere ${SUITE}`,
  },
  ecp5: {
    steps: (settings) => [
      [
        'nextpnr-ecp5',
        `--${settings.device.name}`,
        ...packageFlag(settings),
        '--lpf',
        'constraints',
        ...(settings.hasConstraints ? [] : ['--lpf-allow-unconstrained']),
        '--textcfg',
        'routed',
      ],
      ['ecppack', 'routed', 'bitstream'],
    ],
    constraints: '.lpf',
    frequencyLine: (clock, megahertz) => `FREQUENCY NET "${clock}" ${megahertz} MHZ;`,
    logicCells: /^TRELLIS_COMB$/,
    blockRams: /^DP16KD$/,
    advice: `Install nextpnr and Project Trellis: on Debian and Ubuntu \`apt install nextpnr-ecp5 fpga-trellis\`, elsewhere ${SUITE}`,
  },
  gowin: {
    steps: (settings) => [
      [
        'nextpnr-himbaechel',
        '--device',
        requiredPackage(settings, 'GW1NR-LV9QN88PC6/I5'),
        '--vopt',
        `family=${settings.device.name}`,
        '--vopt',
        'cst=constraints',
        '--write',
        'routed.json',
      ],
      ['gowin_pack', '-d', settings.device.name, '-o', 'bitstream', 'routed.json'],
    ],
    constraints: '.cst',
    frequencyLine: () => '',
    logicCells: /^LUT4$/,
    blockRams: /^BSRAM$/,
    advice: `Install nextpnr for Gowin and Project Apicula, which are both in ${SUITE}`,
  },
  xilinx7: {
    steps: (settings) => {
      const part = settings.device.name + requiredPackage(settings, 'csg324-1');
      const database = join(process.env.XRAY_DATABASE_DIR ?? '', 'artix7');
      return [
        ['nextpnr-himbaechel', '--device', part, '--vopt', 'xdc=constraints', '--vopt', 'fasm=routed.fasm'],
        ['fasm2frames', '--part', part, '--db-root', database, 'routed.fasm', 'frames'],
        [
          'xc7frames2bit',
          '--part_file',
          join(database, part, 'part.yaml'),
          '--part_name',
          part,
          '--frm_file',
          'frames',
          '--output_file',
          'bitstream',
        ],
      ];
    },
    constraints: '.xdc',
    frequencyLine: (clock, megahertz) => `create_clock -period ${(1000 / megahertz).toFixed(3)} [get_nets ${clock}]`,
    logicCells: /^SLICE_LUTX$/,
    blockRams: /^RAMB18E1/,
    advice: "Install nextpnr for Xilinx and Project X-Ray, and set XRAY_DATABASE_DIR to the folder of X-Ray's database",
  },
};
