import { createHash } from 'node:crypto';
import type { CircuitSource, ReadCircuit, StoredFile } from '../../db/circuits.ts';
import { decodeCircuit } from '../../db/decode.ts';
import { encodeCircuit } from '../../db/encode.ts';
import * as formats from '../../engine/formats/read.ts';
import { isWorkbook } from '../../engine/formats/sniff.ts';
import { writeCircuit, type Written } from '../../engine/formats/write.ts';
import { aigDepth } from '../../engine/network/aig.ts';
import { listedNetwork } from '../../engine/network/circuit.ts';
import { logicOutputNames, type Ports } from '../../engine/network/ports.ts';
import { dontCareShares } from '../../engine/verify/dont-cares.ts';
import type { OutputInfo, Problem, SourceText } from '../api.ts';
import { readerArguments } from '../sources.ts';
import { evidentFamily } from './reading.ts';

/** In characters. More than this is not sent to the page. */
const LONGEST_TEXT = 2_000_000;

export async function readSource(source: CircuitSource): Promise<ReadCircuit> {
  const [given, options] = await readerArguments(source);
  // Without its family, a design's memories would all become flip-flops.
  const family = source.care ? undefined : await evidentFamily(source);
  const inference = family && (await import('../../engine/flow/options.ts')).inferenceFor({ fabric: family });
  const { circuit, format, warnings } = await formats.readCircuit(given, { ...options, inference });
  const { ports } = circuit;
  const shares = dontCareShares(circuit);
  const listed = listedNetwork(circuit);
  const files = source.care ? [...source.files, source.care] : source.files;
  return {
    figures: {
      format,
      inputs: ports.inputs.length,
      outputs: ports.outputs.length,
      latches: ports.latches.length,
      ands: listed.aig.andCount,
      depth: aigDepth(listed),
      dontCareShare: shares.reduce((sum, { share }) => sum + share, 0) / shares.length,
    },
    description: {
      warnings: warnings.map((warning) => placed(warning, files)),
      inputs: ports.inputs,
      latches: ports.latches.map(({ name, initial, clock }) => ({ name, initial, clock })),
      outputs: logicOutputNames(ports).map((name, at) => ({
        name,
        role: roleOf(at, ports),
        dontCareShare: shares[at].share,
      })),
      exactShares: shares.every(({ exact }) => exact),
    },
    logic: encodeCircuit(circuit),
  };
}

function roleOf(output: number, { outputs, latches }: Ports): OutputInfo['role'] {
  if (output < outputs.length) return 'output';
  return output < outputs.length + latches.length ? 'latch' : 'control';
}

/** Takes a reader's `FILE:LINE: cause` apart again. */
export function placed(warning: string, files: readonly StoredFile[]): Problem {
  const file = files.find(({ name }) => warning.startsWith(`${name}:`));
  if (!file) return { kind: 'input', message: warning };
  const [, line, message] = /^(?::(\d+))?:\s*(.*)$/s.exec(warning.slice(file.name.length)) ?? [];
  return {
    kind: 'input',
    message,
    file: file.name,
    line: line === undefined ? undefined : Number(line),
  };
}

/** A workbook's sheet as text, with each row on the line of its number. Undefined where it cannot be opened. */
async function sheetText(
  file: StoredFile,
  top?: string,
): Promise<Pick<SourceText, 'sheet' | 'text' | 'truncated'> | undefined> {
  const { recordsOf } = await import('../../engine/formats/rows/sheets.ts');
  let sheet: string | undefined;
  const context = { options: { top }, warn: () => undefined };
  const records = await recordsOf({ ...file, text: '' }, context, (_, name) => (sheet = name)).catch(() => undefined);
  if (!records) return undefined;
  const rows = [...records];
  // A title would make its column as wide as itself.
  const widths: number[] = [];
  for (const { cells } of rows.filter((row) => row.cells.filter(Boolean).length > 1))
    cells.forEach(({ length }, at) => (widths[at] = Math.max(widths[at] ?? 0, length)));
  const lines: string[] = [];
  for (const { cells, line } of rows)
    lines[line - 1] = cells
      .map((cell, at) => cell.padEnd(widths[at] ?? 0))
      .join('  ')
      .trimEnd();
  const text = lines.join('\n');
  return { sheet, text: text.slice(0, LONGEST_TEXT), truncated: text.length > LONGEST_TEXT };
}

export function sourceTexts({ files, care, settings }: CircuitSource): Promise<SourceText[]> {
  const textOf = async (file: StoredFile, role: SourceText['role']): Promise<SourceText> => {
    // Why a file has no text is already the circuit's problem.
    const text =
      file.bytes.length === 0 ? '' : await formats.sourceText(file, settings.encoding).catch(() => undefined);
    const sheet = isWorkbook(file.bytes)
      ? await sheetText(file, role === 'source' ? settings.top : undefined)
      : undefined;
    const truncated = text !== undefined && text.length > LONGEST_TEXT;
    const digest = createHash('sha256').update(file.bytes).digest('hex');
    return {
      name: file.name,
      role,
      bytes: file.bytes.length,
      digest,
      text: text?.slice(0, LONGEST_TEXT),
      truncated,
      ...sheet,
    };
  };
  return Promise.all([...files.map((file) => textOf(file, 'source')), ...(care ? [textOf(care, 'care')] : [])]);
}

export function exportCircuit({ logic, format }: { logic: Uint8Array; format: string }): Promise<Written> {
  return writeCircuit(format, decodeCircuit(logic));
}
