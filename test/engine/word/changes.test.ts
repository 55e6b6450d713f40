import { expect, test } from 'vitest';
import { changeText } from '../../../engine/network/changes.ts';
import { decodeRunFile } from '../../../workbench/run-file/decode.ts';
import { encodeRunFile } from '../../../workbench/run-file/encode.ts';
import { mapFor } from '../../support/designs.ts';

const TEXT = `module top(input clk, s, input [15:0] a, b, c, output tick, output [15:0] y);
  integer n = 0;
  always @(posedge clk) n <= n >= 103 ? 0 : n + 1;
  assign tick = ^n;
  assign y = s ? a + b : a + c;
endmodule`;

test('a run lists its changes with their lines, and a run file keeps them without their folders', async () => {
  const { run } = await mapFor('ice40', TEXT, {}, 'rtl/top.v');
  expect(run.changes.map(({ kind, line }) => `${kind} ${line}`)).toEqual(['range 3', 'range 3', 'sharing 5']);
  expect(changeText(run.changes[0])).toBe(
    "rtl/top.v:3: The register 'n' stays between 0 and 103, so it takes 7 flip-flops. It saves 25 flip-flops.",
  );
  const source = { files: [{ name: 'rtl/top.v', bytes: Buffer.from(TEXT) }], settings: {} };
  const { result } = decodeRunFile({ name: 'run', bytes: encodeRunFile(source, run.ports, run) });
  expect(result.report.changes).toEqual(run.changes.map((change) => ({ ...change, file: 'top.v' })));
});
