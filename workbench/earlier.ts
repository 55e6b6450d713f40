import type { NamedNetlist, Source } from '../engine/formats/format.ts';
import { recordIn } from '../engine/formats/hdl/attributes.ts';
import { readNetlist, sourceText } from '../engine/formats/read.ts';
import { logicInputNames, logicOutputNames } from '../engine/network/ports.ts';
import { decodeRecord, type MappingRecord } from '../engine/reuse/record.ts';
import { InputError, located } from '../engine/support/errors.ts';
import { RUN_FILE } from './run-file/header.ts';

/** A design carries a record. Plain logic is its own, and so is a design whose record is damaged. */
export function recordOf({ ports, netlist }: NamedNetlist): MappingRecord {
  return (
    decodeRecord(ports.record ?? '') ?? {
      inputs: logicInputNames(ports),
      outputs: logicOutputNames(ports),
      logic: netlist,
    }
  );
}

/** What a run can go on from in a netlist's file or in a run's. A file that cannot be read only gets a warning. */
export function readEarlier(source: Source, warn: (warning: string) => void): Promise<MappingRecord | undefined> {
  return recordInFile(source).catch((error: Error) => {
    warn(
      located(`it is not reused: ${error instanceof InputError ? error.reason : error.message}`, { file: source.name }),
    );
    return undefined;
  });
}

async function recordInFile(source: Source): Promise<MappingRecord> {
  const text = (await sourceText(source)) ?? '';
  if (text.slice(0, 200).includes(`"${RUN_FILE.format}"`)) {
    const [{ decodeRunFile }, { decodeNetlist }] = await Promise.all([
      import('./run-file/decode.ts'),
      import('../db/decode.ts'),
    ]);
    return recordOf(decodeNetlist(decodeRunFile(source).result.netlist));
  }
  return decodeRecord(recordIn(text) ?? '') ?? recordOf(await readNetlist([source]));
}
