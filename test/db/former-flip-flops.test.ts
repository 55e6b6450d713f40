import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { encodeNetlist } from '../../db/encode.ts';
import { withFittedFlipFlops } from '../../db/former-flip-flops.ts';
import { ProjectFile } from '../../db/project-file.ts';
import { readNetlist } from '../../engine/formats/read.ts';
import { writeNetlist } from '../../engine/formats/write.ts';
import { netlistSize } from '../../engine/network/netlist.ts';
import { verifyNetlist } from '../../engine/verify/verify-netlist.ts';
import { exportNetlist } from '../../workbench/jobs/netlists.ts';
import { scratchFolder } from '../support/cli.ts';
import { mapFor, verifyText } from '../support/designs.ts';
import { exportText, fixture, mapPlainly, readVerilog, textSource } from '../support/hdl.ts';

test("an upgrade fits the flip-flops of a project's old runs, and leaves the other runs as they are", async () => {
  const { circuit } = await readVerilog(fixture('registers.v'));
  const unfitted = await mapPlainly(circuit, 'ice40', false);
  await expect(writeNetlist('json', unfitted)).rejects.toThrow('has no flip-flop for');

  const path = join(scratchFolder(), 'old.caremap');
  copyFileSync(join(import.meta.dirname, 'fixtures/version-1.caremap'), path);
  const old = new Database(path);
  old.prepare('UPDATE results SET netlist = ? WHERE run = 1').run(encodeNetlist({ ...unfitted, fabric: 'ice40' }));
  const other = old.prepare('SELECT netlist FROM results WHERE run = 4').pluck().get();
  old.close();

  const file = ProjectFile.open(path);
  onTestFinished(() => file.close());
  const { bytes } = await exportNetlist({ netlist: file.runs.netlist(1), format: 'json' });
  const back = await readNetlist([{ name: 'back.json', bytes }]);
  expect((await verifyNetlist(circuit, back)).status).toBe('proved');
  expect(other.equals(file.runs.netlist(4))).toBe(true);
});

test('an export that stores complements is written again with the same LUTs, once it has been read back', async () => {
  const source = `module m (input clock, load, input [7:0] a, output reg [7:0] sum = 8'h5a, output y);
    always @(posedge clock) if (load) sum <= sum + a;
    SB_GB buffer (.USER_SIGNAL_TO_GLOBAL_BUFFER(sum[1]), .GLOBAL_BUFFER_OUTPUT(y)); endmodule`;
  const { circuit, design } = await mapFor('ice40', source);
  const { inference, hardCells } = circuit.ports;
  const options = { inference, hardCells: new Map(hardCells.map((cell) => [cell.name, cell])) };
  const back = await readNetlist([textSource('back.json', await exportText('json', design))], options);
  const fitted = { ...withFittedFlipFlops(back, design.fabric), fabric: design.fabric };
  expect(fitted.ports.latches.filter(({ inverted }) => inverted)).toHaveLength(4);
  expect(netlistSize(fitted.netlist).cells).toBe(netlistSize(design.netlist).cells);
  expect((await verifyText(circuit, await exportText('json', fitted), 'json')).status).toBe('proved');
});
