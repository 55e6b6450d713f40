import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { differencesFromSource } from '../support/beside-source.ts';

test.each([
  ['let-go.v', 'yosys', 'lut4'],
  ['let-go.v', 'yosys', 'ice40'],
  ['let-go.v', 'slang', 'xilinx7'],
  ['wired.v', 'yosys', 'lut4'],
  ['wired.v', 'slang', 'gowin'],
  ['past-the-end.v', 'yosys', 'lut4'],
  ['past-the-end.v', 'yosys', 'ice40'],
  ['past-the-end.v', 'slang', 'lut4'],
  ['past-the-end.v', 'slang', 'ecp5', { blockRam: false }],
  ['narrow-index.sv', 'slang', 'lut4'],
  ['narrow-index.sv', 'slang', 'ice40'],
  ['small-ram.v', 'yosys', 'ice40'],
  ['small-ram.v', 'slang', 'ice40'],
  ['no-match.sv', 'yosys', 'lut4'],
  ['no-match.sv', 'slang', 'ice40'],
  ['left-open.v', 'yosys', 'ice40'],
  ['left-open.v', 'slang', 'lut4'],
  ['ordinary.v', 'yosys', 'lut4'],
  ['ordinary.v', 'slang', 'lut4'],
  ['powers.v', 'yosys', 'ice40'],
  ['powers.v', 'slang', 'lut4'],
  ['seen-z.sv', undefined, 'lut4'],
  ['inner-names.v', undefined, 'lut4'],
])('%s, read by %s for %s, runs as Icarus Verilog runs its source', async (name, reader, fabric, infer) => {
  const text = readFileSync(join(import.meta.dirname, 'behaviour', name), 'utf8');
  expect(await differencesFromSource(text, { name, reader, fabric, infer })).toEqual([]);
});
