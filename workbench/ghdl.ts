import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join, normalize, sep } from 'node:path';
import type { ReadOptions } from '../engine/formats/format.ts';
import { InputError } from '../engine/support/errors.ts';
import { SUITE } from '../engine/targets/toolchain.ts';

const USUAL_SECONDS = 1200;

/** Runs the GHDL that is on the PATH. */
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
  const root = mkdtempSync(join(tmpdir(), 'caremap-ghdl-'));
  try {
    // GHDL runs so far below the root that every path which begins with `..` stays inside it.
    const paths = Object.keys(files).filter((path) => !isAbsolute(path));
    const climbs = paths.map(
      (path) =>
        normalize(path)
          .split(sep)
          .filter((name) => name === '..').length,
    );
    const folder = join(root, ...new Array<string>(Math.max(0, ...climbs)).fill('work'));
    for (const path of paths) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), files[path]);
    }
    const lines: string[] = [];
    const limit = AbortSignal.timeout(1000 * seconds);
    const options = {
      signal: signal ? AbortSignal.any([signal, limit]) : limit,
      onLine: (line: string) => void lines.push(line),
    };
    const hasFailed = await runTool(['ghdl', ...words], folder, options).then(
      () => false,
      () => true,
    );
    signal?.throwIfAborted();
    if (limit.aborted) throw new InputError(`GHDL has not read the design in ${seconds} s; --read-time allows it more`);
    return { lines, hasFailed };
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
};
