import type { CircuitSource } from '../../db/circuits.ts';
import { pack } from '../../db/encode.ts';
import type { Run } from '../../engine/flow/run.ts';
import type { Ports } from '../../engine/network/ports.ts';
import { toFileData } from '../file-data.ts';
import { optionsRecordOf } from '../map-options.ts';
import { mappingResultOf } from '../results.ts';
import { withoutFolders } from '../sources.ts';
import { VERSION } from '../version.ts';
import type { RunFileRecord } from './decode.ts';
import { RUN_FILE } from './header.ts';

const withoutFolder = (path: string): string => path.replace(/^.*[\\/]/s, '');

/** A hard cell says in `src` where it is instantiated, and a run file keeps no paths of this machine. */
function withoutSourceFolders(ports: Ports): Ports {
  const hardCells = ports.hardCells?.map((cell) => {
    const { src } = cell.attributes;
    return src === undefined ? cell : { ...cell, attributes: { ...cell.attributes, src: withoutFolder(src) } };
  });
  return { ...ports, hardCells };
}

/** A run with all that it was made from, as gzipped JSON. It loads neither SQLite nor zod. */
export function encodeRunFile(source: CircuitSource, ports: Ports, run: Run): Uint8Array {
  const { files, care, settings } = withoutFolders(source);
  const changes = run.changes.map((change) => ({ ...change, file: change.file && withoutFolder(change.file) }));
  const { figures, report, netlist, certificate } = mappingResultOf(withoutSourceFolders(ports), { ...run, changes });
  return pack({
    ...RUN_FILE,
    version: VERSION,
    files: files.map(toFileData),
    care: care && toFileData(care),
    settings,
    options: optionsRecordOf(run.options),
    figures,
    report,
    netlist: Buffer.from(netlist).toString('base64'),
    certificate: certificate && Buffer.from(certificate).toString('base64'),
  } satisfies RunFileRecord);
}
