import { expect, test } from 'vitest';
import { inferenceFor } from '../../../engine/flow/options.ts';
import { readCircuit } from '../../../engine/formats/read.ts';
import { textSource } from '../../support/hdl.ts';
import { sourceFixture } from '../../support/traces.ts';

const read = (files, options) =>
  readCircuit(
    Object.entries(files).map(([name, text]) => textSource(name, text)),
    options,
  );
const WIRE = 'module top (input a, output y); assign y = a; endmodule';

test.each([
  [{ 'top.v': WIRE, 'pll.xci': '{}' }, /^pll\.xci: this describes a vendor's IP block/],
  [{ 'blinky.py': 'from amaranth import *' }, /^blinky\.py: this is Python/],
  [{ 'top.v': WIRE, 'rtl/Makefile': 'all:' }, /^rtl\/Makefile: this is a script/],
  [{ 'top.v': WIRE, 'core.blif': '.model core' }, /^core\.blif: Berkeley BLIF cannot be read together with Verilog/],
  [{ 'top.v': 'library ieee;\nentity top is end;' }, /^top\.v:\d.*the content looks like vhdl/],
])('a file of another kind gets advice', async (files, advice) => {
  await expect(read(files)).rejects.toThrow(advice);
});

test("RTLIL is told by its content, and keeps its generator's lines or else its own", async () => {
  const { circuit, format } = await read(
    { stdin: sourceFixture('stack.il') },
    { inference: inferenceFor({ fabric: 'ice40' }) },
  );
  expect(format).toBe('rtlil');
  expect(circuit.ports.latches.map(({ name }) => name)).toContain('depth[1]');
  expect(circuit.source.nets.map(({ file }) => file)).toEqual(expect.arrayContaining(['designs/stack.py', 'stdin']));
});

test('a fault in RTLIL is told at its line', async () => {
  const text = 'module \\top\n  wire input 1 \\a\n  wire output 2 \\y\n  connect \\y \\b\nend\n';
  await expect(read({ 'good.v': WIRE.replace('top', 'other'), 'top.il': text })).rejects.toThrow(/^top\.il:4: .*b/);
});
