import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');
export const LAUNCHER = join(ROOT, 'bin/caremap.cjs');
