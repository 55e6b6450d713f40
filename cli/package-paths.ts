import { join } from 'node:path';

/** A path within the installed package or the checkout. This code runs from `out/cli`. */
export function packagePath(path = ''): string {
  return join(__dirname, '../..', path);
}
