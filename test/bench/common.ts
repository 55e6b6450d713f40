import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';

/** The Node that runs the command line, where it is not to be the one that runs the script. */
export const NODE = process.env.BENCH_NODE ?? process.execPath;

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** A folder named for its top module. A file `files` in it gives the order of its sources, and a file `params` has NAME=VALUE lines. */
export function designIn(folder) {
  const words = (name) =>
    existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8').trim().split(/\s+/) : undefined;
  const files =
    words('files') ??
    readdirSync(folder)
      .filter((name) => /\.s?v$/.test(name))
      .sort();
  return { folder, top: basename(resolve(folder)), files, parameters: words('params') ?? [] };
}
