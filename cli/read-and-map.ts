import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import type { Fabric } from '../engine/fabric/fabric.ts';
import { mapCircuit } from '../engine/flow/map-circuit.ts';
import { fabricOf, inferenceFor, type MapOptions, searches } from '../engine/flow/options.ts';
import type { PoolFactory } from '../engine/flow/pool.ts';
import type { Progress, Run, RunHooks } from '../engine/flow/run.ts';
import { constraintFormatOf } from '../engine/formats/constraints/constraints.ts';
import type { MappedDesign, NamedNetlist, ReadOptions, Source } from '../engine/formats/format.ts';
import { withPlainLatches } from '../engine/formats/latches.ts';
import type { ReadResult } from '../engine/formats/read.ts';
import { holdsHardCells, writeNetlist } from '../engine/formats/write.ts';
import { FALSE } from '../engine/network/aig.ts';
import { type Circuit, circuitOf } from '../engine/network/circuit.ts';
import { LutBuilder } from '../engine/network/lut-builder.ts';
import { InputError } from '../engine/support/errors.ts';
import { targetNamed } from '../engine/targets/targets.ts';
import { type CircuitSource, recordSource } from '../workbench/sources.ts';
import { type ConstraintFlags, loadConstraints } from './constraint-files.ts';
import { makeRules } from './dependencies.ts';
import { notedInputs } from './file-roles.ts';
import {
  addReadOptions,
  checkWritable,
  loadSource,
  type ReadFlags,
  readOptions,
  repeatable,
  saveFile,
} from './files.ts';
import { interruptible } from './interrupts.ts';
import { addMapOptions, type MapFlags } from './map-options.ts';
import { sizeText } from './map-report.ts';
import { say, warn } from './output.ts';
import { progressBar } from './progress.ts';
import { readWithProgress } from './read-with-progress.ts';
import { compilesAtOnce, tuneV8 } from './tune-v8.ts';

export interface RunFlags extends MapFlags, ReadFlags, ConstraintFlags {
  jobs?: number;
  dependencies?: string;
  reuse?: string;
}

export interface Mapped {
  source: CircuitSource;
  circuit: Circuit;
  fabric: Fabric;
  run: Run & { moves: number };
  /** Those of the reading and the run, which have been printed. */
  warnings: string[];
}

const MOST_GATES_OF_A_SHORT_RUN = 20_000;
/** A step of the search on a larger circuit would keep this thread from hearing Ctrl-C for seconds. */
const MOST_GATES_ON_THIS_THREAD = 5000;

/** The options of every command that reads a circuit and maps it. */
export function addRunOptions(command: Command): Command {
  return addReadOptions(addMapOptions(command));
}

/** The options of the commands that a Makefile runs. */
export function addProjectOptions(command: Command): Command {
  return command
    .addOption(
      repeatable(
        '--constraints <file>',
        'pins and clocks: .pcf, .lpf, .cst, .xdc or .sdc; it may also stand among the inputs',
      ),
    )
    .option('--pcf <file>', 'the same, for an iCE40')
    .option('--reuse <file>', 'keep what is still right of an earlier netlist or run, which may be the output itself')
    .option('--dependencies <file>', 'write a rule for make that names every file which was read');
}

/** Writes the rule that `--dependencies` asks for. */
export async function saveDependencies({ dependencies }: RunFlags, outputs: (string | undefined)[]): Promise<void> {
  if (dependencies === undefined) return;
  const files = outputs.filter((path): path is string => path !== undefined && path !== '-');
  if (files.length === 0) throw new InputError('--dependencies needs an output that is a file');
  await saveFile(dependencies, new TextEncoder().encode(makeRules(files, notedInputs())));
}

/** Reads and maps a circuit for a format. One that has no vendor's cells gets no RAM, carry chains or fitted flip-flops. `onRead` may refuse the circuit. */
export async function readAndMap(
  paths: readonly string[],
  flags: RunFlags,
  options: MapOptions,
  format = 'json',
  onRead?: (circuit: Circuit) => void,
): Promise<Mapped> {
  const fabric = fabricOf(options);
  if (flags.dependencies !== undefined) checkWritable(flags.dependencies);
  const constraints = loadConstraints(paths, flags, targetNamed(fabric.name)?.toolchain.constraints);
  const files = paths.filter((path) => !constraintFormatOf(path)).map(loadSource);
  const { source, options: reading } = recordSource(files, readOptions(flags));
  const fits = holdsHardCells(format);
  // A care circuit names the source's states, so those must not be recoded.
  if (reading.care) options = { ...options, infer: { ...options.infer, fsm: false } };
  const read = await readOnce(files, { ...reading, inference: fits ? inferenceFor(options) : undefined });
  read.warnings.forEach(warn);
  const circuit = fits ? read.circuit : withPlainLatches(read.circuit);
  await checkCells(circuit, fabric, format);
  onRead?.(circuit);
  const warnings = [...read.warnings];
  const remark = (warning: string): void => void (warn(warning), warnings.push(warning));
  if (constraints.length > 0) {
    const stated = (await import('../engine/flow/stated-clocks.ts')).constrained(constraints, circuit.ports, options);
    if (fits) options = { ...options, clocks: stated.clocks };
    stated.warnings.forEach(remark);
  }

  if (searches(options)) tuneV8('search');
  else if (!read.usedYosys && circuit.aig.andCount < MOST_GATES_OF_A_SHORT_RUN) tuneV8('short');
  const earlier =
    flags.reuse === undefined ? undefined : await (await import('./earlier.ts')).loadEarlier(flags.reuse, remark);
  const run = await mapWithProgress(
    circuit,
    options,
    { fitsFlipFlops: fits, earlier },
    flags.jobs ?? availableParallelism(),
  );
  run.warnings.forEach(warn);
  return { source, circuit, fabric, run, warnings: [...warnings, ...run.warnings] };
}

/** Loads the code that a design goes through, while Yosys is at work. */
function loadDesignFlow(): void {
  void import('../engine/flow/map-design.ts');
  void import('../engine/flow/estimate.ts');
  void import('../engine/optimize/cover/cover.ts');
  void import('../engine/origins/trace.ts');
  void import('../engine/formats/hdl/write/write-json.ts');
}

/** Reads a circuit, and then ends Yosys if that took part. */
async function readOnce(files: readonly Source[], reading: ReadOptions): Promise<ReadResult & { usedYosys: boolean }> {
  let usedYosys = false;
  const onStart = (): void => {
    usedYosys = true;
    tuneV8('design');
    setImmediate(loadDesignFlow);
  };
  try {
    return { ...(await readWithProgress(files, reading, onStart)), usedYosys };
  } finally {
    compilesAtOnce(false);
    if (usedYosys) (await import('../engine/formats/hdl/yosys/process.ts')).stopYosys();
  }
}

/** One of a run's netlists as it is written, with the source's names and lines. */
export async function exportOf({ circuit, fabric }: Mapped, { ports, netlist }: NamedNetlist): Promise<MappedDesign> {
  if (!circuit.source) return { ports, netlist, fabric };
  const { withOrigins } = await import('../engine/origins/trace.ts');
  return { ...withOrigins(await circuitOf(circuit, ports), { ports, netlist }), fabric };
}

/** Latches and hard cells that the fabric or the format cannot hold are refused now, not after the search. */
async function checkCells({ ports, aig, values }: Circuit, fabric: Fabric, format: string): Promise<void> {
  if (ports.latches.length === 0 && !ports.hardCells) return;
  const constants = new LutBuilder(aig.inputCount).finish(values.map(() => FALSE));
  // The latches are not yet fitted to the fabric's cells, so the format is tried without those.
  await writeNetlist(format, { ports, netlist: constants, fabric: { ...fabric, flipFlops: undefined } });
  if (holdsHardCells(format)) (await import('../engine/formats/hdl/write/check.ts')).requireFlipFlops(ports, fabric);
}

async function mapWithProgress(
  circuit: Circuit,
  options: MapOptions,
  hooks: RunHooks,
  jobs: number,
): ReturnType<typeof mapCircuit> {
  const bar = await progressBar();
  const threads: PoolFactory = async (problem, signal) =>
    (await import('./search-pool.ts')).threadPool(jobs, problem, signal);
  const usesThreads = jobs > 1 || circuit.aig.andCount > MOST_GATES_ON_THIS_THREAD;
  const stop = new AbortController();
  let onFirstNetlist: () => void;
  const firstNetlist = new Promise<void>((resolve) => (onFirstNetlist = resolve));
  const onProgress = ({ fraction, stage, best }: Progress): void => {
    if (best) onFirstNetlist();
    bar?.update(fraction, best ? `${stage}: ${sizeText(best, fabricOf(options))}` : stage);
  };
  try {
    const running = mapCircuit(
      circuit,
      options,
      { ...hooks, signal: stop.signal, onProgress },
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
