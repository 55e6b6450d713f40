import { z } from 'zod';
import type { CircuitSource, StoredFile } from '../../db/circuits.ts';
import { unpackText } from '../../db/decode.ts';
import { withFormerText } from '../../db/former-text.ts';
import { parseRecord } from '../../db/parse.ts';
import {
  type MapOptionsRecord,
  mapOptionsRecord,
  readSettingsRecord,
  reportRecord,
  runFiguresRecord,
} from '../../db/records.ts';
import type { RunResult } from '../../db/runs.ts';
import { InputError } from '../../engine/support/errors.ts';
import { fromFileData } from '../file-data.ts';
import { inFile } from '../problems.ts';
import { RUN_FILE } from './header.ts';

const header = z.object({ format: z.literal(RUN_FILE.format), formatVersion: z.int() });
const fileData = z.object({ name: z.string(), base64: z.string() });

const runFileRecord = header.extend({
  version: z.string(),
  files: z.array(fileData).min(1),
  care: fileData.optional(),
  settings: readSettingsRecord,
  options: mapOptionsRecord,
  figures: runFiguresRecord,
  report: reportRecord,
  /** As a project stores it, in base64. */
  netlist: z.string(),
  certificate: z.string().optional().catch(undefined),
});

export type RunFileRecord = z.infer<typeof runFileRecord>;

/** What a run file claims. None of it counts until the netlist is proved again. */
interface SavedRun {
  version: string;
  source: CircuitSource;
  options: MapOptionsRecord;
  result: RunResult;
  /** Whether it is of a format whose release read Verilog otherwise. */
  isFormer: boolean;
}

export function decodeRunFile({ name, bytes }: StoredFile): SavedRun {
  const record = inFile(name, () => parseRecord(runFileRecord, checkedText(bytes)));
  const { version, files, care, settings, options, figures, report, netlist } = record;
  const certificate = record.certificate === undefined ? undefined : Buffer.from(record.certificate, 'base64');
  const isFormer = record.formatVersion < 3;
  const fileOf = (data: (typeof files)[number]): StoredFile => {
    const file = fromFileData(data);
    return isFormer ? { ...file, bytes: withFormerText(file.bytes, settings.encoding) } : file;
  };
  return {
    version,
    source: { files: files.map(fileOf), care: care && fileOf(care), settings },
    isFormer,
    options: isFormer ? withFormerDefaults(options) : options,
    result: { figures, report, netlist: Buffer.from(netlist, 'base64'), certificate },
  };
}

/** The same change that a project's migration to format 3 makes. */
function withFormerDefaults(options: MapOptionsRecord): MapOptionsRecord {
  const hasSpram = options.device?.startsWith('up');
  if (!hasSpram && !['ecp5', 'xilinx7', 'gowin'].includes(options.fabric)) return options;
  return { ...options, infer: { dsp: false, ...options.infer, ...(hasSpram && { spram: false }) } };
}

function checkedText(bytes: Uint8Array): string {
  let text: string;
  let formatVersion: number;
  try {
    text = unpackText(bytes);
    ({ formatVersion } = parseRecord(header, text));
  } catch {
    throw new InputError('this is not a whole run file from `caremap map --save-run`');
  }
  if (formatVersion > RUN_FILE.formatVersion) throw new InputError('the run file comes from a newer Caremap');
  return text;
}
