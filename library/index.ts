// The public API. Whatever is exported here keeps working in every later release.
import { mapCircuit as map } from '../engine/flow/map-circuit.ts';
import { completeOptions, fabricOf, inferenceFor, type MapOptions as EngineOptions } from '../engine/flow/options.ts';
import type { ProofStatus } from '../engine/flow/run.ts';
import { constrained } from '../engine/flow/stated-clocks.ts';
import { constraintFormatOf, type Constraints } from '../engine/formats/constraints/constraints.ts';
import type { ReadOptions, Source } from '../engine/formats/format.ts';
import { isReadForFamily } from '../engine/formats/formats.ts';
import { readCircuit as read } from '../engine/formats/read.ts';
import { decodeText } from '../engine/formats/source.ts';
import { holdsHardCells, writeNetlist } from '../engine/formats/write.ts';
import type { Change } from '../engine/network/changes.ts';
import { type Circuit as EngineCircuit, circuitOf } from '../engine/network/circuit.ts';
import { readEarlier } from '../workbench/earlier.ts';
import { readerArguments } from '../workbench/sources.ts';

export type { Change } from '../engine/network/changes.ts';
export { InputError } from '../engine/support/errors.ts';

/** A circuit that has been read. */
export interface Circuit {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly warnings: readonly string[];
}

/** As the flags of `caremap map`. */
export interface MapOptions {
  fabric?: string;
  objective?: EngineOptions['objective'];
  maxDepth?: number;
  effort?: EngineOptions['effort'];
  time?: number;
  method?: string;
  script?: string;
  seed?: number;
  ignoreDontCares?: boolean;
  reachable?: boolean;
  /** The frequency in MHz that every clock has to reach. */
  clock?: number;
  /** The chip and its speed grade, whose delays count. */
  device?: string;
  speed?: number;
  /** An earlier netlist or run, as its file's name and contents. All of it that is still right is kept. */
  reuse?: { name: string; contents: Uint8Array | string };
  /** Ends the search. The best netlist so far is still proved and returned. */
  signal?: AbortSignal;
}

export interface Mapping {
  /** LUTs, multiplexers or AND gates, by the fabric. */
  readonly cells: number;
  readonly depth: number;
  readonly proof: Exclude<ProofStatus, 'skipped'>;
  /** The passes that made the netlist, as the `script` option takes them. */
  readonly script: string;
  /** Whether it is proved that no netlist is better by the objective. */
  readonly optimal: boolean;
  readonly warnings: readonly string[];
  /** What the netlist builds otherwise than the source writes it. */
  readonly changes: readonly Change[];
  /** The netlist as a file of a format that `--format` takes. */
  write(format: string): Promise<Uint8Array>;
}

/** The engine's own forms stay private, so that they are free to change. */
const logicOf = new WeakMap<
  Circuit,
  { logic: EngineCircuit; sources: Source[]; reading: ReadOptions; format: string; constraints: Constraints[] }
>();

/** Reads a file's contents. Its name tells the format, and stands in the messages of an `InputError`. */
export function readCircuit(name: string, contents: Uint8Array | string): Promise<Circuit> {
  return readDesign({ [name]: contents });
}

/** As the flags `--top`, `--param` and `--define`. */
export interface DesignOptions {
  top?: string;
  parameters?: Record<string, string>;
  defines?: Record<string, string>;
}

const sourcesOf = (files: Record<string, Uint8Array | string>): Source[] =>
  Object.entries(files).map(([name, contents]) => ({
    name,
    bytes: typeof contents === 'string' ? new TextEncoder().encode(contents) : contents.slice(),
  }));

/** Reads a design of several files, given by their names: its sources, headers, memories' contents and constraints. */
export async function readDesign(
  files: Record<string, Uint8Array | string>,
  { top, parameters, defines }: DesignOptions = {},
): Promise<Circuit> {
  const all = sourcesOf(files);
  const constraints = all.flatMap((file) => {
    const format = constraintFormatOf(file.name);
    return format === undefined ? [] : [{ name: file.name, format, text: decodeText(file) }];
  });
  const own = all.filter(({ name }) => !constraintFormatOf(name));
  const [sources, reading] = await readerArguments({ files: own, settings: { top, parameters, defines } });
  const { circuit, format, warnings } = await read(sources, reading);
  const { inputs, outputs } = circuit.ports;
  const handle = { name: circuit.ports.name, inputs: [...inputs], outputs: [...outputs], warnings };
  logicOf.set(handle, { logic: circuit, sources, reading, format, constraints });
  return handle;
}

/** Maps a circuit on the caller's thread, and proves the result. */
export async function mapCircuit(
  circuit: Circuit,
  { signal, clock, reuse, ...given }: MapOptions = {},
): Promise<Mapping> {
  const { logic, sources, reading, format: sourceFormat, constraints = [] } = logicOf.get(circuit) ?? {};
  if (!logic || !sources) throw new TypeError('mapCircuit takes a circuit from readCircuit');
  const options = { ...given, verify: true };
  const inference = isReadForFamily(sourceFormat) ? inferenceFor({ ...given, fabric: given.fabric ?? '' }) : undefined;
  const design = inference ? (await read(sources, { ...reading, inference })).circuit : logic;
  const asked = completeOptions({ ...options, clocks: clock === undefined ? undefined : { '': clock } });
  const { clocks, warnings } = constrained(constraints, design.ports, asked);
  const earlier =
    reuse && (await readEarlier(sourcesOf({ [reuse.name]: reuse.contents })[0], (warning) => warnings.push(warning)));
  const run = await map(design, { ...asked, clocks }, { signal, fitsFlipFlops: true, earlier });
  let plainRun: Promise<typeof run> | undefined;
  const write = async (format: string): Promise<Uint8Array> => {
    // A format without the vendor's cells needs the source's own latches, and so a mapping of its own.
    const isOwn =
      holdsHardCells(format) || run.ports === logic.ports || (logic.ports.latches.length === 0 && !design.cut);
    const { ports, netlist } = isOwn ? run : await (plainRun ??= map(logic, options, { signal }));
    const { withOrigins } = await import('../engine/origins/trace.ts');
    const source = isOwn ? await circuitOf(design, ports) : logic;
    const named = source.source ? withOrigins(source, { ports, netlist }) : { ports, netlist };
    return (await writeNetlist(format, { ...named, fabric: fabricOf(run.options) })).bytes;
  };
  return {
    cells: run.cells,
    depth: run.depth,
    proof: run.proof === 'proved' ? 'proved' : 'unproved',
    script: run.script ?? '',
    optimal: run.optimal ?? false,
    warnings: [...warnings, ...run.warnings],
    changes: run.changes,
    write,
  };
}
