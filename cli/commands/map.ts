import type { Command } from 'commander';
import { canWrite, FORMATS } from '../../engine/formats/formats.ts';
import { writeNetlist } from '../../engine/formats/write.ts';
import { InputError } from '../../engine/support/errors.ts';
import { EXIT } from '../exit.ts';
import { checkWritable, outputFormat, saveFile } from '../files.ts';
import { mapOptionsOf } from '../map-options.ts';
import { jsonReport, summaryLines } from '../map-report.ts';
import { print, printJson, printTable, say, warn } from '../output.ts';
import {
  addProjectOptions,
  addRunOptions,
  exportOf,
  readAndMap,
  type RunFlags,
  saveDependencies,
} from '../read-and-map.ts';

interface Flags extends RunFlags {
  output?: string;
  format?: string;
  ioBuffers?: boolean;
  saveRun?: string;
  area?: boolean;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  caremap map decoder.pla -o decoder.blif
  caremap map top.v cpu.v -o top.json --fabric ice40 --clock 48
  caremap map from-yosys.json -o better.json --fabric ice40
  caremap map table.csv -o table.blif --max-depth 3 --time 60

Ctrl-C ends the search and writes the best netlist so far.`;

export function define(command: Command): void {
  const formats = FORMATS.filter(canWrite).map(({ name }) => name);
  command
    .argument('<input...>', 'the circuit: one file, or several of Verilog, VHDL and RTLIL')
    .option('-o, --output <file>', 'the netlist to write; - is standard output')
    .option('--format <name>', `the output's format, where its name does not tell: ${formats.join(', ')}`)
    .option('--io-buffers', "put the family's I/O buffers on the ports of Verilog too, as JSON has them")
    .option('--no-io-buffers', 'leave them out of JSON too')
    .option('--save-run <file>', 'write a self-contained run, which `caremap project add` takes')
    .option('--area', 'also report what each instance of the design takes')
    .option('--json', 'print the report as JSON');
  addRunOptions(addProjectOptions(command)).addHelpText('after', EXAMPLES).action(map);
}

async function map(paths: string[], flags: Flags): Promise<void> {
  const { output, saveRun, ioBuffers } = flags;
  if (output === undefined && saveRun === undefined && !flags.area)
    throw new InputError('say where the netlist goes, with -o FILE');
  if (output === '-' && flags.json) throw new InputError('--json and -o - both need standard output');
  const format = output === undefined ? undefined : outputFormat(output, flags.format);
  if (saveRun !== undefined) checkWritable(saveRun);
  const mapped = await readAndMap(paths, flags, await mapOptionsOf(flags), format);
  const { source, fabric, run, warnings } = mapped;
  await saveDependencies(flags, [output, saveRun]);
  const design = output !== undefined || flags.area ? await exportOf(mapped, run) : undefined;
  if (design && output !== undefined && format !== undefined) {
    const written = await writeNetlist(format, { ...design, ioBuffers });
    written.warnings.forEach(warn);
    warnings.push(...written.warnings);
    await saveFile(output, written.bytes);
  }
  if (saveRun !== undefined) {
    const { encodeRunFile } = await import('../../workbench/run-file/encode.ts');
    await saveFile(saveRun, encodeRunFile(source, run.ports, run));
  }
  const written = [output, saveRun].filter((path) => path !== undefined && path !== '-') as string[];
  const report = { fabric, run, format: format ?? 'json', paths: written };
  const areas =
    design && flags.area ? (await import('../area-report.ts')).areaReport(mapped.circuit, design) : undefined;
  const printLine = output === '-' ? say : print;
  if (flags.json) printJson({ ...(await jsonReport(report, warnings)), modules: areas?.modules });
  else {
    (await summaryLines(report)).forEach(printLine);
    if (areas) {
      printLine('');
      printTable(areas.table, 2, printLine);
    }
  }
  if (run.proof === 'unproved') process.exitCode = EXIT.limit;
}
