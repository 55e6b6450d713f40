import type { Command } from 'commander';
import { canWrite, FORMATS } from '../../engine/formats/formats.ts';
import { writeCircuit } from '../../engine/formats/write.ts';
import { addReadOptions, loadCircuit, outputFormat, type ReadFlags, saveFile } from '../files.ts';
import { printJson, warn } from '../output.ts';

interface ConvertFlags extends ReadFlags {
  output: string;
  format?: string;
  json?: boolean;
}

const HELP = `
PLA, BLIF, CSV, TSV and Verilog keep the don't cares. The other formats get each one's listed value, with a warning.

Examples:
  caremap convert decoder.v -o decoder.pla
  caremap convert table.csv -o table.blif --unlisted zero
  caremap convert design.blif.gz -o - --format aag`;

export function define(command: Command): void {
  const formats = FORMATS.filter(canWrite).map(({ name }) => name);
  command
    .argument('<input...>', 'the circuit; several files for Verilog')
    .requiredOption('-o, --output <file>', 'the file to write; .gz compresses it, and - is standard output')
    .option('--format <name>', `the format to write, in place of the extension's: ${formats.join(', ')}`)
    .option('--json', 'print a report as JSON');
  addReadOptions(command).addHelpText('after', HELP).action(convert);
}

async function convert(paths: string[], flags: ConvertFlags): Promise<void> {
  const format = outputFormat(flags.output, flags.format);
  const read = await loadCircuit(paths, flags);
  const { bytes, warnings } = await writeCircuit(format, read.circuit);
  warnings.forEach(warn);
  await saveFile(flags.output, bytes);
  if (flags.json) printJson({ output: flags.output, format, warnings: [...read.warnings, ...warnings] });
}
