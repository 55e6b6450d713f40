import { availableParallelism } from 'node:os';
import { type Command, Option } from 'commander';
import type { Fabric } from '../../engine/fabric/fabric.ts';
import { mapCircuit } from '../../engine/flow/map-circuit.ts';
import { fabricOf, type MapOptions, searches } from '../../engine/flow/options.ts';
import type { PoolFactory } from '../../engine/flow/pool.ts';
import type { Progress } from '../../engine/flow/run.ts';
import { canWrite, FORMATS } from '../../engine/formats/formats.ts';
import { readCircuit } from '../../engine/formats/read.ts';
import { writeNetlist } from '../../engine/formats/write.ts';
import { FALSE } from '../../engine/network/aig.ts';
import type { Circuit } from '../../engine/network/circuit.ts';
import { LutBuilder } from '../../engine/network/lut-builder.ts';
import { InputError } from '../../engine/support/errors.ts';
import { recordSource } from '../../workbench/sources.ts';
import { wholeNumber } from '../arguments.ts';
import { EXIT } from '../exit.ts';
import {
  addReadOptions,
  checkWritable,
  loadSource,
  outputFormat,
  type ReadFlags,
  readOptions,
  saveFile,
} from '../files.ts';
import { addMapOptions, type MapFlags, mapOptionsOf } from '../map-options.ts';
import { jsonReport, sizeText, summaryLines } from '../map-report.ts';
import { print, printJson, say, warn } from '../output.ts';
import { interruptible } from '../interrupts.ts';
import { progressBar } from '../progress.ts';
import { tuneV8 } from '../tune-v8.ts';

interface Flags extends MapFlags, ReadFlags {
  output?: string;
  format?: string;
  saveRun?: string;
  jobs?: number;
  json?: boolean;
}

const MOST_JOBS = 256;
const MOST_GATES_OF_A_SHORT_RUN = 20_000;
/** A step of the search on a larger circuit would keep this thread from hearing Ctrl-C for seconds. */
const MOST_GATES_ON_THIS_THREAD = 5000;
const EXAMPLES = `
Examples:
  caremap map decoder.pla -o decoder.blif
  caremap map decoder.v -o mapped.v --fabric ice40 --objective depth
  caremap map table.csv -o table.blif --max-depth 3 --time 60

Ctrl-C ends the search and writes the best netlist so far.`;

export function define(command: Command): void {
  const formats = FORMATS.filter(canWrite).map(({ name }) => name);
  command
    .argument('<input...>', 'the circuit: one file, or several of Verilog')
    .option('-o, --output <file>', 'the netlist to write; - is standard output')
    .option('--format <name>', `the output's format, where its name does not tell: ${formats.join(', ')}`)
    .option('--save-run <file>', 'write a self-contained run, which `caremap project add` takes')
    .option('--json', 'print the report as JSON');
  addMapOptions(command);
  const jobs = new Option('--jobs <n>', 'worker threads (default: all cores)').argParser(wholeNumber(1, MOST_JOBS));
  addReadOptions(command.addOption(jobs.helpGroup('Mapping:')))
    .addHelpText('after', EXAMPLES)
    .action(map);
}

async function map(paths: string[], flags: Flags): Promise<void> {
  const { output, saveRun } = flags;
  if (output === undefined && saveRun === undefined) throw new InputError('say where the netlist goes, with -o FILE');
  if (output === '-' && flags.json) throw new InputError('--json and -o - both need standard output');
  const format = output === undefined ? undefined : outputFormat(output, flags.format);
  if (saveRun !== undefined) checkWritable(saveRun);
  const options = await mapOptionsOf(flags);
  const fabric = fabricOf(options);
  const files = paths.map(loadSource);
  const { source, options: reading } = recordSource(files, readOptions(flags));
  const { circuit, warnings } = await readCircuit(files, reading);
  warnings.forEach(warn);
  const warnAll = (more: string[]): void => {
    more.forEach(warn);
    warnings.push(...more);
  };
  if (format !== undefined && circuit.ports.latches.length > 0) await checkLatches(circuit, fabric, format);

  if (searches(options)) tuneV8('search');
  else if (circuit.aig.andCount < MOST_GATES_OF_A_SHORT_RUN) tuneV8('short');
  const run = await mapWithProgress(circuit, options, fabric, flags.jobs ?? availableParallelism());
  warnAll(run.warnings);
  if (output !== undefined && format !== undefined) {
    const written = await writeNetlist(format, { ports: circuit.ports, netlist: run.netlist, fabric });
    warnAll(written.warnings);
    await saveFile(output, written.bytes);
  }
  if (saveRun !== undefined) {
    const { encodeRunFile } = await import('../../workbench/run-file/encode.ts');
    await saveFile(saveRun, encodeRunFile(source, circuit.ports, run));
  }
  const written = [output, saveRun].filter((path) => path !== undefined && path !== '-') as string[];
  const mapped = { ports: circuit.ports, fabric, run, paths: written };
  if (flags.json) printJson(jsonReport(mapped, warnings));
  else summaryLines(mapped).forEach(output === '-' ? say : print);
  if (run.proof === 'unproved') process.exitCode = EXIT.limit;
}

/** Latches that the fabric or the format cannot hold are refused now, not after the search. */
async function checkLatches({ ports, aig, values }: Circuit, fabric: Fabric, format: string): Promise<void> {
  const constants = new LutBuilder(aig.inputCount).finish(values.map(() => FALSE));
  await writeNetlist(format, { ports, netlist: constants, fabric });
}

async function mapWithProgress(
  circuit: Circuit,
  options: MapOptions,
  fabric: Fabric,
  jobs: number,
): ReturnType<typeof mapCircuit> {
  const bar = await progressBar();
  const threads: PoolFactory = async (problem, signal) =>
    (await import('../search-pool.ts')).threadPool(jobs, problem, signal);
  const usesThreads = jobs > 1 || circuit.aig.andCount > MOST_GATES_ON_THIS_THREAD;
  const stop = new AbortController();
  let onFirstNetlist: () => void;
  const firstNetlist = new Promise<void>((resolve) => (onFirstNetlist = resolve));
  const onProgress = ({ fraction, stage, best }: Progress): void => {
    if (best) onFirstNetlist();
    bar?.update(fraction, best ? `${stage}: ${sizeText(best, fabric)}` : stage);
  };
  try {
    const running = mapCircuit(
      circuit,
      options,
      { signal: stop.signal, onProgress },
      usesThreads ? threads : undefined,
    );
    // Until there is a netlist to keep, Ctrl-C simply ends the process.
    await Promise.race([firstNetlist, running]);
    return await interruptible((signal) => {
      signal.addEventListener('abort', () => {
        say('Stopping with the best netlist so far. Another Ctrl-C abandons it.');
        stop.abort();
      });
      return running;
    });
  } finally {
    bar?.stop();
  }
}
