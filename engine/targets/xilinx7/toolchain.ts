import { createClock, requiredPackage, statements, type Toolchain, type ToolSettings } from '../toolchain.ts';

const COMMENTS = /#.*/g;
const NAMED = /\[get_(?:ports|nets)\s+(?:\{([^}]*)\}|"([^"]*)"|([^\s[\]]+(?:\[\d+\])?))\s*\]/g;

const partOf = (settings: ToolSettings): string => settings.device.name + requiredPackage(settings, 'csg324-1');
const partFile = (settings: ToolSettings): string => `artix7/${partOf(settings)}/part.yaml`;
const namesIn = (line: string): string[] => [...line.matchAll(NAMED)].map((match) => match[1] ?? match[2] ?? match[3]);

/** A property that every port needs, under one of some names. */
function property(what: string, names: string): NonNullable<Toolchain['portNeeds']>[number] {
  const pattern = new RegExp(`\\bset_property\\s[^[\\n]*\\b(${names})\\s.*`, 'g');
  return {
    what,
    portsIn: (text) => statements(text, COMMENTS, pattern).flatMap(([line]) => namesIn(line)),
    attributes: new RegExp(`^(${names})$`),
  };
}

export const toolchain: Toolchain = {
  steps(settings) {
    const [part, database] = [partOf(settings), settings.database];
    return [
      ['nextpnr-himbaechel', '--device', part, '--vopt', 'xdc=constraints', '--vopt', 'fasm=routed.fasm'],
      ['fasm2frames', '--part', part, '--db-root', `${database}/artix7`, 'routed.fasm', 'frames'],
      [
        ...['xc7frames2bit', '--part_file', `${database}/${partFile(settings)}`, '--part_name', part],
        ...['--frm_file', 'frames', '--output_file', 'bitstream'],
      ],
    ];
  },
  advice: "Install nextpnr for Xilinx and Project X-Ray, and set XRAY_DATABASE_DIR to the folder of X-Ray's database",
  database: { variable: 'XRAY_DATABASE_DIR', name: 'prjxray-db', fileFor: partFile },
  constraints: '.xdc',
  // The files of many boards end each statement with a semicolon, and have blanks around a port's name.
  tidy: (text) =>
    text
      .replace(/\][ \t]*;(?=[ \t]*(#|\r?$))/gm, '] ')
      .replace(/(\[get_(?:ports|nets)[ \t]+)\{[ \t]*([^\s}]+)[ \t]*\}[ \t]*\]/g, '$1{$2}]'),
  frequencyLine: createClock,
  portNeeds: [property('pin (PACKAGE_PIN)', 'PACKAGE_PIN|LOC'), property('IOSTANDARD', 'IOSTANDARD')],
  flipFlopsPerCell: 2,
  logicCells: 'SLICE_LUTX',
  // In blocks of 18 kbit. A RAMB36E1 takes the place of two.
  blockRams(utilization) {
    const [small, large] = ['RAMB18E1', 'RAMB36E1'].map(
      (type) => Object.entries(utilization).find(([kind]) => kind.startsWith(type))?.[1] ?? { used: 0, available: 0 },
    );
    return { used: small.used + 2 * large.used, available: small.available || 2 * large.available };
  },
};
