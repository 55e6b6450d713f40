import type { Command } from 'commander';
import { withIdlePinsFree } from '../../engine/design/idle-pins.ts';
import type { NamedNetlist } from '../../engine/formats/format.ts';
import { inferenceIn } from '../../engine/formats/hdl/attributes.ts';
import { readNetlist, sourceText } from '../../engine/formats/read.ts';
import { counted } from '../../engine/support/text.ts';
import type { Circuit } from '../../engine/network/circuit.ts';
import { netlistSize } from '../../engine/network/netlist.ts';
import { logicInputNames } from '../../engine/network/ports.ts';
import { Budget } from '../../engine/support/budget.ts';
import { InputError, LimitError } from '../../engine/support/errors.ts';
import { certified } from '../../engine/verify/certificate.ts';
import { prove } from '../../engine/verify/prove.ts';
import { type Verification, verifyNetlist } from '../../engine/verify/verify-netlist.ts';
import { RUN_FILE_EXTENSION } from '../../workbench/names.ts';
import { positiveNumber } from '../arguments.ts';
import { EXIT } from '../exit.ts';
import { addReadOptions, loadSource, type ReadFlags, readOptions } from '../files.ts';
import { print, printJson, warn } from '../output.ts';
import { readWithProgress } from '../read-with-progress.ts';

interface VerifyFlags extends ReadFlags {
  certificate?: string;
  reachable?: boolean;
  time?: number;
  json?: boolean;
}

const HELP = `
Ports and latches pair by name where the names allow it, and else by position. The reading options are for SPEC.
Exit status: 0 proved, 1 different, 2 bad input, 3 undecided.

Examples:
  caremap verify decoder.pla mapped.blif
  caremap verify top.v package.sv mapped.v --top decoder
  caremap verify sqrt.aig mapped.blif --certificate sqrt.caremap-run
  caremap verify controller.blif mapped.blif --reachable --json`;

const STATUSES = { proved: EXIT.done, different: EXIT.different, undecided: EXIT.limit };
const LINE_WIDTH = 100;
const MOST_PRINTED_INPUTS = 300;

export function define(command: Command): void {
  command
    .usage('[options] SPEC... NETLIST')
    .argument('<spec>', 'the specification; several files for Verilog')
    .argument('<netlist...>', 'the last file is the netlist, from any tool and in any format')
    .option('--certificate <file>', 'the run file or project that the netlist came from, which makes a hard proof easy')
    .option('--reachable', 'ignore the states that the specification cannot reach')
    .option('--time <seconds>', 'search for so long, instead of a fixed amount, before giving up', positiveNumber)
    .option('--json', 'print the report as JSON');
  addReadOptions(command).addHelpText('after', HELP).action(verify);
}

async function verify(first: string, rest: string[], flags: VerifyFlags): Promise<void> {
  const path = rest[rest.length - 1];
  const netlistFile = loadSource(path);
  // An export of ours says how its source was read, and the same reading gives the same flip-flops and hard cells.
  const inference = inferenceIn((await sourceText(netlistFile, flags.encoding)) ?? '');
  const read = await readWithProgress([first, ...rest.slice(0, -1)].map(loadSource), {
    ...readOptions(flags),
    inference,
  });
  read.warnings.forEach(warn);
  const hardCells = new Map(read.circuit.ports.hardCells?.map((cell) => [cell.name, cell]));
  const { encoding, readSeconds } = readOptions(flags);
  const other = await readNetlist([netlistFile], { encoding, readSeconds, inference, hardCells });
  other.warnings.forEach(warn);
  const certificate = flags.certificate === undefined ? undefined : await certificateIn(flags.certificate, other);
  const budget = flags.time === undefined ? undefined : new Budget({ deadline: Date.now() + 1000 * flags.time });
  const specified = withIdlePinsFree(read.circuit);
  const circuit = flags.reachable ? await withProvedInvariant(specified, budget) : specified;
  const result = await checked(circuit, other, path, certificate, budget);
  result.warnings.forEach(warn);
  process.exitCode = STATUSES[result.status];
  if (!flags.json) return report(result, circuit, flags);
  const { status, pairing, difference, design } = result;
  const warnings = [...read.warnings, ...other.warnings, ...result.warnings];
  printJson({ status, pairing, ...netlistSize(design.netlist), ...difference, warnings });
}

/** Undefined where the run needed none. */
async function certificateIn(path: string, { netlist }: NamedNetlist): Promise<Uint8Array | undefined> {
  const { unpackCertificate } = await import('../../db/decode.ts');
  if (path.endsWith(RUN_FILE_EXTENSION)) {
    const { decodeRunFile } = await import('../../workbench/run-file/decode.ts');
    return unpackCertificate(decodeRunFile(loadSource(path)).result.certificate);
  }
  const file = (await import('../../workbench/project.ts')).openProjectFile(path);
  try {
    return unpackCertificate(file.runs.certificateFor(netlistSize(netlist).cells));
  } finally {
    file.close();
  }
}

async function checked(
  circuit: Circuit,
  other: NamedNetlist,
  file: string,
  certificate?: Uint8Array,
  budget?: Budget,
): Promise<Verification> {
  try {
    return await verifyNetlist(circuit, other, budget, certified(certificate, budget));
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, { file }) : error;
  }
}

/** The reachable states come from BDDs, so they count only once the prover has found them inductive. */
async function withProvedInvariant(circuit: Circuit, budget?: Budget): Promise<Circuit> {
  const { withUnreachableFree } = await import('../../engine/minimize/reachable.ts');
  const { invariantObligations } = await import('../../engine/minimize/transitions.ts');
  const reachability = withUnreachableFree(circuit);
  const { specification, logic } = invariantObligations(circuit, reachability.reached);
  const { status } = await prove(specification, logic, budget);
  if (status === 'different') throw new Error('the set of reachable states is not inductive');
  if (status === 'undecided') throw new LimitError('the set of reachable states could not be proved in time');
  if (!reachability.complete)
    warn('only some of the unreachable states were found, so a counterexample may be unreachable');
  return reachability.circuit;
}

function report({ status, pairing, difference, design }: Verification, circuit: Circuit, flags: VerifyFlags): void {
  const { ports } = circuit;
  const where = flags.reachable ? 'in every reachable state, wherever' : 'wherever';
  if (status === 'proved') print(`proved: the netlist is right ${where} the specification cares`);
  else if (status === 'undecided')
    print('undecided: no difference was found, but the proof ran out of time (--time S sets it)');
  else print(`different: ${difference?.cause}`);
  const inputs = difference?.counterexample?.inputs;
  const words = inputs ? logicInputNames(ports).map((name) => `${name}=${inputs[name]}`) : [];
  printWords(
    words.length > MOST_PRINTED_INPUTS ? [...words.slice(0, MOST_PRINTED_INPUTS), '… (--json lists all)'] : words,
  );
  const sides = [
    `${counted(ports.inputs.length, 'input')} paired by ${pairing.inputs}`,
    `${counted(ports.outputs.length, 'output')} by ${pairing.outputs}`,
    ...(ports.latches.length > 0 ? [`${counted(ports.latches.length, 'latch', 'latches')} by ${pairing.latches}`] : []),
  ];
  const { cells, depth } = netlistSize(design.netlist);
  print(`${sides.join(', ')}; ${counted(cells, 'cell')}, depth ${depth}`);
}

function printWords(words: readonly string[]): void {
  let line = ' ';
  for (const word of words) {
    if (line.length > 1 && line.length + word.length >= LINE_WIDTH) {
      print(line);
      line = ' ';
    }
    line += ` ${word}`;
  }
  if (words.length > 0) print(line);
}
