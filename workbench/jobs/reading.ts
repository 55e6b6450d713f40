import type { CircuitSource } from '../../db/circuits.ts';
import { decodeCircuit, decodeCurrentCircuit } from '../../db/decode.ts';
import { formatOfPath } from '../../engine/formats/formats.ts';
import { readCircuit, sourceText } from '../../engine/formats/read.ts';
import type { Circuit } from '../../engine/network/circuit.ts';
import type { Family, Inference } from '../../engine/network/ports.ts';
import { filesToRead, readerArguments } from '../sources.ts';

/** A revision as a job gets it. Only Verilog and Yosys JSON have a source, because only they are read for a family. */
export interface StoredDesign {
  logic: Uint8Array;
  source?: CircuitSource;
  /** What the reader said when it made `logic`. */
  warnings?: string[];
}

export interface Reading {
  circuit: Circuit;
  warnings: string[];
}

/** Instances that tie a design to one family. */
const PRIMITIVES: Record<Family, RegExp> = {
  ice40: /^SB_(PLL|IO|GB|RAM|SPRAM|WARMBOOT|[HL]FOSC)/,
  ecp5: /^(EHXPLLL|TRELLIS_IO|DP16KD|OSCG)\b/,
  xilinx7: /^(MMCME2|PLLE2|RAMB(18|36))/,
  gowin: /^(rPLL|PLLVR)\b/,
};

/** The first word of a line in Verilog, a component of VHDL, or a cell of RTLIL. */
const INSTANCE = /^[ \t]*(?:component\s+|cell \\)?(\w+)/gm;

/** The family whose primitives a design instantiates, if any. */
export async function evidentFamily(source: CircuitSource): Promise<Family | undefined> {
  const files = (await filesToRead(source)).filter(({ name }) => formatOfPath(name)?.severalFiles);
  const texts = await Promise.all(files.map((file) => sourceText(file, source.settings.encoding)));
  const types = texts.flatMap((text = '') => Array.from(text.matchAll(INSTANCE), ([, type]) => type));
  return (Object.keys(PRIMITIVES) as Family[]).find((family) => types.some((type) => PRIMITIVES[family].test(type)));
}

/** A revision's circuit for a family, or for none. Its RAM, carry chains and state codes depend on that. */
export async function readingFor(
  { logic, source, warnings = [] }: StoredDesign,
  inference: Inference | undefined,
  signal?: AbortSignal,
): Promise<Reading> {
  if (!source) return { circuit: decodeCircuit(logic), warnings };
  // Only the logic is stored. Mapping for a family also needs the design's words, or the LUTs of a finished netlist.
  const stored = inference ? undefined : decodeCurrentCircuit(logic);
  if (stored && !stored.ports.inference) return { circuit: stored, warnings };
  const [files, options] = await readerArguments(source);
  return readCircuit(files, { ...options, inference, signal });
}
