import { createClock, requiredPackage, statements, SUITE, type Toolchain } from '../toolchain.ts';

const CLOCK_FILE = 'clocks.sdc';

export const toolchain: Toolchain = {
  steps: (settings) => [
    [
      ...['nextpnr-himbaechel', '--device', requiredPackage(settings, 'GW1NR-LV9QN88PC6/I5')],
      ...['--vopt', `family=${settings.device.name}`, '--vopt', 'cst=constraints'],
      ...['--sdc', CLOCK_FILE, '--write', 'routed.json'],
    ],
    ['gowin_pack', '-d', settings.device.name, '-o', 'bitstream', 'routed.json'],
  ],
  advice: `Install nextpnr for Gowin and Project Apicula, which are both in ${SUITE}`,
  constraints: '.cst',
  // nextpnr passes over a statement that is indented, or has tabs between its words.
  tidy: (text) => text.replace(/^[ \t]+/gm, '').replaceAll('\t', ' '),
  frequencyLine: createClock,
  clockFile: CLOCK_FILE,
  portNeeds: [
    {
      what: 'pin (IO_LOC)',
      portsIn: (text) => statements(text, /\/\/.*/g, /^IO_LOC +"([^"]+)"/gm).map(([, port]) => port),
      attributes: /^BEL$/,
    },
  ],
  flipFlopsPerCell: 0.75,
  logicCells: 'LUT4',
  blockRams: (utilization) => utilization.BSRAM,
};
