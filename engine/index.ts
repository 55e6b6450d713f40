// The public API. Whatever is exported here keeps working in every later release.
import { mapCircuit as map } from './flow/map-circuit.ts';
import { fabricOf, type MapOptions as EngineOptions } from './flow/options.ts';
import type { ProofStatus } from './flow/run.ts';
import { readCircuit as read } from './formats/read.ts';
import { writeNetlist } from './formats/write.ts';
import type { Circuit as EngineCircuit } from './network/circuit.ts';

export { InputError } from './support/errors.ts';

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
  /** The netlist as a file of a format that `--format` takes. */
  write(format: string): Promise<Uint8Array>;
}

/** The engine's own forms stay private, so that they are free to change. */
const logicOf = new WeakMap<Circuit, EngineCircuit>();

/** Reads a file's contents. Its name tells the format, and stands in the messages of an `InputError`. */
export async function readCircuit(name: string, contents: Uint8Array | string): Promise<Circuit> {
  const bytes = typeof contents === 'string' ? new TextEncoder().encode(contents) : contents;
  const { circuit, warnings } = await read([{ name, bytes }]);
  const { inputs, outputs } = circuit.ports;
  const handle = { name: circuit.ports.name, inputs: [...inputs], outputs: [...outputs], warnings };
  logicOf.set(handle, circuit);
  return handle;
}

/** Maps a circuit on the caller's thread, and proves the result. */
export async function mapCircuit(circuit: Circuit, { signal, ...options }: MapOptions = {}): Promise<Mapping> {
  const logic = logicOf.get(circuit);
  if (!logic) throw new TypeError('mapCircuit takes a circuit from readCircuit');
  const run = await map(logic, { ...options, verify: true }, { signal });
  const design = { ports: logic.ports, netlist: run.netlist, fabric: fabricOf(run.options) };
  return {
    cells: run.cells,
    depth: run.depth,
    proof: run.proof === 'proved' ? 'proved' : 'unproved',
    script: run.script ?? '',
    optimal: run.optimal ?? false,
    warnings: run.warnings,
    write: async (format) => (await writeNetlist(format, design)).bytes,
  };
}
