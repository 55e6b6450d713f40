import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readNetlist } from '../../engine/formats/read.ts';
import { netlistSize } from '../../engine/network/netlist.ts';
import { scratchFolder } from '../support/cli.ts';
import { exportText, mapPlainly, readVerilog, textSource } from '../support/hdl.ts';

/** No register has an initial value, and the reset is a part of the logic, so that it goes into the LUTs. */
const SOURCE = `module source (input clock, reset, d, output reg [1:0] q);
  always @(posedge clock) q <= {2{!reset}} & {q[1] ^ q[0], q[0] ^ d};
endmodule`;

const BENCH = `module bench;
  reg clock = 0, reset = 1, d = 0;
  wire [1:0] wanted, got;
  source source (clock, reset, d, wanted);
  netlist mapped (clock, reset, d, got);
  initial repeat (4) begin
    #1 clock = 1;
    #1 {clock, reset, d} = 3'b001;
    $write("%b=%b ", wanted, got);
  end
endmodule`;

test('a reset takes the registers of a plain export out of x, and each of its LUTs is read back as one', async () => {
  const { circuit } = await readVerilog(SOURCE);
  const design = await mapPlainly({ ...circuit, ports: { ...circuit.ports, name: 'netlist' } }, 'lut4');
  const netlist = await exportText('verilog', design);
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'all.v'), [SOURCE, netlist, BENCH].join('\n'));
  execFileSync('iverilog', ['-g2001', '-o', 'bench', 'all.v'], { cwd });
  expect(execFileSync('vvp', ['bench'], { cwd, encoding: 'utf8' })).toBe('00=00 01=01 10=10 11=11 ');

  const sizeOf = async (text) => netlistSize((await readNetlist([textSource('netlist.v', text)])).netlist);
  expect(await sizeOf(netlist)).toEqual(netlistSize(design.netlist));
  // A function that someone has changed is read as it stands.
  expect(await sizeOf(netlist.replaceAll('? rows[1] : rows[0]', '? rows[0] : rows[1]'))).not.toEqual(
    await sizeOf(netlist),
  );
});
