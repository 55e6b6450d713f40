import { type Circuit, hasDontCares } from '../network/circuit.ts';
import { aigToNetlist } from '../network/convert.ts';
import { type Aims, logicInputNames, logicOutputNames, type Ports, withAims } from '../network/ports.ts';
import { InputError, located } from '../support/errors.ts';
import { WORD_PASSES } from '../word/pass-list.ts';
import type { Format, NamedNetlist, ReadContext, FormatReader, ReadOptions, Source, SourceFile } from './format.ts';
import { canRead, formatNamed, formatOfPath, FORMATS } from './formats.ts';
import { refuseOtherKinds } from './other-kinds.ts';
import type { Rows } from './rows/rows.ts';
import { isBinaryAiger, isWorkbook, sniffFormat } from './sniff.ts';
import { ENCODING_ADVICE, openSource, UNDECODED } from './source.ts';
import { quoted } from '../support/text.ts';

export interface ReadResult {
  circuit: Circuit;
  /** The name of the format that it was read as. */
  format: string;
  warnings: string[];
}

/** One reader takes all of these, so none is a misnomer for another. */
const TABLE_FORMATS = ['csv', 'tsv', 'markdown', 'xlsx'];

/** Files that are open, with their format known. */
interface Reading extends ReadContext {
  files: SourceFile[];
  format: Format;
  warnings: string[];
}

export async function readCircuit(sources: readonly Source[], options: ReadOptions = {}): Promise<ReadResult> {
  // A care circuit names the source's flip-flops, so those must not go.
  const passes = WORD_PASSES.filter((pass) => pass.name === 'ranges' || 'changesRegisters' in pass);
  const keeps: Aims = { ...options.inference?.aims, ...Object.fromEntries(passes.map(({ name }) => [name, 'off'])) };
  const inference = options.care && options.inference ? withAims(options.inference, keeps) : options.inference;
  const reading = await begin(sources, { ...options, inference });
  const { format, warnings } = reading;
  let circuit = await circuitOf(reading);
  if (options.care) {
    const { encoding, defines, findInclude, unlisted } = options;
    const care = await readCircuit([options.care], { encoding, defines, findInclude, unlisted });
    warnings.push(...care.warnings);
    const { withCareCircuit } = await import('./care.ts');
    circuit = withCareCircuit(circuit, care.circuit, options.care.name, reading.warn);
  }
  if (hasDontCares(circuit)) (await import('./free-outputs.ts')).warnOfFreeOutputs(circuit, reading.warn);
  return { circuit, format: format.name, warnings };
}

/** Reads a netlist with its cells as they are, where the format has cells. */
export async function readNetlist(
  sources: readonly Source[],
  options: ReadOptions = {},
): Promise<NamedNetlist & { warnings: string[] }> {
  const reading = await begin(sources, options);
  const { format, warnings, warn } = reading;
  if (format.readNetlist) {
    const named = await run(await format.readNetlist(), reading);
    checkPorts(named.ports, reading);
    return { ...named, warnings };
  }
  const circuit = await circuitOf(reading);
  if (hasDontCares(circuit)) warn("a netlist has no don't cares: they were read as their listed values");
  return { ports: circuit.ports, netlist: aigToNetlist({ aig: circuit.aig, outputs: circuit.values }), warnings };
}

/** The rows of a PLA or a table as they are written. They may repeat and contradict each other. */
export async function readRows(source: Source, options: ReadOptions = {}): Promise<{ rows: Rows; warnings: string[] }> {
  const reading = await begin([source], options);
  const { format, warnings } = reading;
  if (!format.readRows) {
    throw new InputError(`expected rows in a PLA or a table, but this is ${format.summary}`, {
      file: source.name,
    });
  }
  const rows = await run(await format.readRows(), reading);
  checkNames([...rows.inputs, ...rows.outputs], reading.files[0]);
  return { rows, warnings };
}

/** A file's text, unpacked and decoded. Undefined for binary AIGER and workbooks. */
export async function sourceText(source: Source, encoding?: string): Promise<string | undefined> {
  const file = await openSource(source, encoding);
  return isBinaryAiger(file.bytes) || isWorkbook(file.bytes) ? undefined : file.text;
}

async function begin(sources: readonly Source[], options: ReadOptions): Promise<Reading> {
  if (sources.length === 0) throw new InputError('no file to read');
  if (options.format === undefined) refuseOtherKinds(sources, formatOfPath(sources[0].name));
  const files = await Promise.all(sources.map((source) => openSource(source, options.encoding)));
  const format = options.format === undefined ? formatOf(files[0]) : formatNamed(options.format);
  if (files.length > 1 && !format.severalFiles) {
    throw new InputError(`a circuit in ${format.summary} is one file, but ${files.length} were given`, {
      file: files[1].name,
    });
  }
  const warnings: string[] = [];
  const warn: Reading['warn'] = (cause, place) =>
    void warnings.push(located(cause, { file: place?.file ?? files[0].name, line: place?.line }));
  return { files, format, options, warnings, warn };
}

function formatOf(file: SourceFile): Format {
  const format = formatOfPath(file.name);
  if (format) return format;
  const sniffed = sniffFormat(file);
  if (sniffed) return formatNamed(sniffed);
  const extensions = FORMATS.filter(canRead).map((known) => known.extensions[0]);
  throw new InputError(`neither its name nor its content shows a known format (${extensions.join(' ')})`, {
    file: file.name,
  });
}

async function circuitOf(reading: Reading): Promise<Circuit> {
  const { format, files } = reading;
  if (!format.readCircuit) throw new InputError(`${format.summary} is only written, not read`, { file: files[0].name });
  const circuit = await run(await format.readCircuit(), reading);
  checkPorts(circuit.ports, reading);
  // An export of ours says how it differs from its source. Read as a circuit, it is a source itself.
  delete circuit.ports.removed;
  delete circuit.ports.recoded;
  delete circuit.ports.relation;
  return circuit;
}

async function run<Result>(reader: FormatReader<Result>, reading: Reading): Promise<Result> {
  const [file] = reading.files;
  try {
    return await reader(reading.files, reading);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const place = { file: error.file ?? file.name, line: error.line };
    if (error.reason.includes(UNDECODED)) throw new InputError(`${error.reason} (${ENCODING_ADVICE})`, place);
    const source = reading.format.severalFiles && reading.files.find(({ name }) => name === error.file);
    const format = source && reading.options.format === undefined && formatOfPath(source.name);
    if (source && format) throw new InputError(error.reason + misnamingHint(source, format), place);
    throw error.file === undefined ? new InputError(error.reason + misnamingHint(file, reading.format), place) : error;
  }
}

function misnamingHint(file: SourceFile, format: Format): string {
  const sniffed = format.name === 'aiger' ? undefined : sniffFormat(file);
  const telling = sniffed !== undefined && sniffed !== format.name && !TABLE_FORMATS.includes(sniffed);
  return telling ? ` (the content looks like ${sniffed}: rename the file, or give --input-format ${sniffed})` : '';
}

function checkPorts(ports: Ports, { files }: Reading): void {
  if (ports.outputs.length + ports.latches.length === 0 && !ports.hardCells) {
    throw new InputError('the circuit has no outputs', { file: files[0].name });
  }
  checkNames([...logicInputNames(ports), ...logicOutputNames(ports)], files[0]);
}

/** Bytes of another encoding do no harm in a comment, but a name would lose its letters. */
function checkNames(names: readonly string[], file: SourceFile): void {
  const name = names.find((one) => one.includes(UNDECODED));
  if (name === undefined) return;
  const lines = isBinaryAiger(file.bytes) || isWorkbook(file.bytes) ? [] : file.text.split('\n');
  const line = lines.findIndex((text) => text.replace(/#.*/, '').includes(name)) + 1 || undefined;
  throw new InputError(`the name ${quoted(name)} is in another encoding; ${ENCODING_ADVICE}`, {
    file: file.name,
    line,
  });
}
