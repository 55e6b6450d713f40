import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ReadOptions } from '../engine/formats/format.ts';
import { InputError } from '../engine/support/errors.ts';
import { SUITE } from '../engine/targets/toolchain.ts';

const USUAL_SECONDS = 1200;

/** Runs the GHDL that is on the PATH, in a new folder that has the `files`. */
export const runGhdl: NonNullable<ReadOptions['runGhdl']> = async (
  words,
  files,
  { signal, seconds = USUAL_SECONDS },
) => {
  const { findProgram, runTool } = await import('./tools.ts');
  if (!findProgram('ghdl', undefined)) {
    throw new InputError(
      `VHDL is read with GHDL, and ghdl is not on the PATH. Install it: on Debian and Ubuntu \`apt install ghdl\`, elsewhere ${SUITE}`,
    );
  }
  const folder = mkdtempSync(join(tmpdir(), 'caremap-ghdl-'));
  try {
    for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
    const lines: string[] = [];
    const limit = AbortSignal.timeout(1000 * seconds);
    const options = { signal, limit, onLine: (line: string) => void lines.push(line) };
    const hasFailed = await runTool(['ghdl', ...words], folder, options).then(
      () => false,
      () => true,
    );
    signal?.throwIfAborted();
    if (limit.aborted) throw new InputError(`GHDL has not read the design in ${seconds} s; --read-time allows it more`);
    return { lines, hasFailed };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
};
