import { InputError } from '../support/errors.ts';
import type { Format } from './format.ts';

/** A table's delimiter is told from its content, whatever its extension. */
const TABLE_READERS: Pick<Format, 'readCircuit' | 'readRows'> = {
  readCircuit: async () => (await import('./rows/read-table.ts')).readTable,
  readRows: async () => (await import('./rows/parse-table.ts')).parseExamples,
};

/** The files of one design may be in any of these languages. */
const SOURCE_READERS: Pick<Format, 'severalFiles' | 'readCircuit' | 'readNetlist'> = {
  severalFiles: true,
  readCircuit: async () => (await import('./hdl/read-sources.ts')).readCircuitSources,
  readNetlist: async () => (await import('./hdl/read-sources.ts')).readNetlistSources,
};

export const FORMATS: readonly Format[] = [
  {
    name: 'pla',
    summary: 'Espresso PLA',
    extensions: ['.pla'],
    readCircuit: async () => (await import('./rows/read-pla.ts')).readPla,
    readRows: async () => (await import('./rows/parse-pla.ts')).parsePla,
    writeCircuit: async () => (await import('./rows/write-rows.ts')).writePla,
  },
  {
    name: 'blif',
    summary: 'Berkeley BLIF',
    extensions: ['.blif', '.eblif'],
    readCircuit: async () => (await import('./blif/read-blif.ts')).readBlifCircuit,
    readNetlist: async () => (await import('./blif/read-blif.ts')).readBlifNetlist,
    writeCircuit: async () => (await import('./blif/write-blif.ts')).writeBlifCircuit,
    writeNetlist: async () => (await import('./blif/write-blif.ts')).writeBlifNetlist,
  },
  {
    name: 'aiger',
    summary: 'Binary AIGER',
    extensions: ['.aig'],
    readCircuit: async () => (await import('./aiger/read-aiger.ts')).readAiger,
    writeCircuit: async () => (await import('./aiger/write-aiger.ts')).writeBinaryAiger,
  },
  {
    name: 'aag',
    summary: 'ASCII AIGER',
    extensions: ['.aag'],
    readCircuit: async () => (await import('./aiger/read-aiger.ts')).readAiger,
    writeCircuit: async () => (await import('./aiger/write-aiger.ts')).writeAsciiAiger,
  },
  {
    name: 'bench',
    summary: 'ISCAS BENCH',
    extensions: ['.bench'],
    readCircuit: async () => (await import('./bench/read-bench.ts')).readBenchCircuit,
    readNetlist: async () => (await import('./bench/read-bench.ts')).readBenchNetlist,
    writeCircuit: async () => (await import('./bench/write-bench.ts')).writeBenchCircuit,
    writeNetlist: async () => (await import('./bench/write-bench.ts')).writeBenchNetlist,
  },
  {
    name: 'kiss2',
    summary: 'KISS2 state table',
    extensions: ['.kiss2', '.kiss'],
    readCircuit: async () => (await import('./kiss/read-kiss.ts')).readKiss,
  },
  {
    name: 'csv',
    summary: 'CSV truth table',
    extensions: ['.csv'],
    ...TABLE_READERS,
    writeCircuit: async () => (await import('./rows/write-rows.ts')).writeCsv,
  },
  {
    name: 'tsv',
    summary: 'TSV truth table',
    extensions: ['.tsv'],
    ...TABLE_READERS,
    writeCircuit: async () => (await import('./rows/write-rows.ts')).writeTsv,
  },
  {
    name: 'markdown',
    summary: 'Markdown truth table',
    extensions: ['.md', '.markdown'],
    ...TABLE_READERS,
    writeCircuit: async () => (await import('./rows/write-rows.ts')).writeMarkdown,
  },
  { name: 'xlsx', summary: 'Excel workbook', extensions: ['.xlsx', '.xlsm'], ...TABLE_READERS },
  {
    name: 'truth',
    summary: 'IWLS truth tables',
    extensions: ['.truth'],
    readCircuit: async () => (await import('./rows/truth.ts')).readTruth,
    writeCircuit: async () => (await import('./rows/truth.ts')).writeTruth,
  },
  {
    name: 'verilog',
    summary: 'Verilog',
    extensions: ['.v', '.sv', '.vh', '.svh'],
    ...SOURCE_READERS,
    writeCircuit: async () => (await import('./hdl/write/write-verilog.ts')).writeVerilogCircuit,
    writeNetlist: async () => (await import('./hdl/write/write-verilog.ts')).writeVerilogNetlist,
  },
  { name: 'vhdl', summary: 'VHDL', extensions: ['.vhd', '.vhdl'], ...SOURCE_READERS },
  { name: 'rtlil', summary: 'Yosys RTLIL', extensions: ['.il', '.rtlil', '.ilang'], ...SOURCE_READERS },
  {
    name: 'json',
    summary: 'Yosys JSON',
    extensions: ['.json'],
    readCircuit: async () => (await import('./hdl/read/read-json.ts')).readJsonCircuit,
    readNetlist: async () => (await import('./hdl/read/read-json.ts')).readJsonNetlist,
    writeCircuit: async () => (await import('./hdl/write/write-json.ts')).writeJsonCircuit,
    writeNetlist: async () => (await import('./hdl/write/write-json.ts')).writeJsonNetlist,
  },
  {
    name: 'dot',
    summary: 'Graphviz DOT',
    extensions: ['.dot', '.gv'],
    writeNetlist: async () => (await import('./hdl/write/write-dot.ts')).writeDotNetlist,
  },
];

export function canRead(format: Format): boolean {
  return format.readCircuit !== undefined;
}

/** Whether what is read from a format depends on the family that it is read for. */
export function isReadForFamily(name: string | undefined): boolean {
  return name === 'json' || name === 'kiss2' || FORMATS.some((format) => format.name === name && format.severalFiles);
}

export function canWrite(format: Format): boolean {
  return format.writeNetlist !== undefined || format.writeCircuit !== undefined;
}

/** A format by its name or by one of its extensions. */
export function formatNamed(name: string): Format {
  const wanted = name.toLowerCase();
  const format = FORMATS.find((known) => known.name === wanted) ?? formatOfPath(`.${wanted}`);
  if (format) return format;
  throw new InputError(`unknown format '${name}'; choose from ${FORMATS.map((known) => known.name).join(', ')}`);
}

export function formatOfPath(path: string): Format | undefined {
  const plain = path.toLowerCase().replace(/\.gz$/, '');
  return FORMATS.find(({ extensions }) => extensions.some((extension) => plain.endsWith(extension)));
}
