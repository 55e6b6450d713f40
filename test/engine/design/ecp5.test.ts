import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { writeNetlist } from '../../../engine/formats/write.ts';
import { mapFor, verifyText, writtenModule } from '../../support/designs.ts';
import { exportText } from '../../support/hdl.ts';

const LATTICE = readFileSync(new URL('designs/lattice.v', import.meta.url), 'utf8');

describe("a design with Lattice's primitives", async () => {
  const { circuit, design, run } = await mapFor('ecp5', LATTICE);
  const { cells, ofType, netnames, ports } = await writtenModule(design);
  const named = (wanted) => cells.find(({ name }) => name === wanted);
  const holding = (wire) => cells.find(({ connections }) => connections.Q?.[0] === netnames[wire].bits[0]);

  test('has only cells that nextpnr knows, and is proved again from either export', async () => {
    expect([...new Set(cells.map(({ type }) => type))].sort().join(' ')).toBe(
      '$_TBUF_ CCU2C DP16KD GSR LUT4 ODDRX1F PFUMX TRELLIS_DPR16X4 TRELLIS_FF TRELLIS_IO',
    );
    expect([run.proof, (await writeNetlist('json', design)).warnings]).toEqual(['proved', []]);
    for (const format of ['json', 'verilog'])
      expect((await verifyText(circuit, await exportText(format, design), format)).status).toBe('proved');
  });

  test('keeps what its macros say', () => {
    expect(named('both')).toMatchObject({
      parameters: { DIR: 'BIDIR' },
      attributes: { PULLMODE: 'UP', IO_TYPE: 'LVCMOS33' },
      connections: { B: ports.pad.bits },
    });
    expect(named('take')).toMatchObject({
      parameters: { REGSET: 'SET', SRMODE: 'ASYNC' },
      attributes: { ioff_dir: 'input' },
    });
    expect(BigInt(`0b${named('table_ram').parameters.INITVAL}`)).toBe(0xfedc0000000a9871n);
    expect(named('gate').parameters.INIT).toBe('0010'.repeat(4));
    expect(named('inverter')).toMatchObject({
      parameters: { INIT: '0000000011111111' },
      connections: { D: ports.d.bits },
    });
  });

  test('lists the last carry of each chain', () => {
    expect(ofType(/CCU2C/).map(({ connections }) => typeof connections.COUT[0])).toEqual(new Array(7).fill('number'));
  });

  test('gives each data pin of its multiplexers a LUT of its own', () => {
    const data = ofType(/PFUMX/).flatMap(({ connections: { ALUT, BLUT } }) => [...ALUT, ...BLUT]);
    expect(ofType(/LUT4/).filter(({ connections }) => data.includes(connections.Z[0]))).toHaveLength(4);
  });

  test('is reset by its global reset, but for what is exempt', async () => {
    const exempt = ofType(/TRELLIS_FF|DP16KD/).filter(({ parameters }) => parameters.GSR !== 'ENABLED');
    expect(new Set(exempt)).toEqual(new Set([holding('exempt'), holding('stays_too'), named('f11')]));
    expect(holding('stays')).not.toBe(holding('exempt'));
    const text = await exportText('json', design);
    await expect(verifyText(circuit, text.replace('"GSR":"ENABLED"', '"GSR":"DISABLED"'), 'json')).rejects.toThrow(
      /left out of the design's global reset/,
    );
  });

  test('keeps the enable of a flip-flop in an I/O block on its pin', () => {
    expect(holding('last').parameters.CEMUX).toBe('CE');
  });
});

const RAM = (
  more,
) => `module m (input logic clock, reset, we, input logic [8:0] a, b, input logic [7:0] d, output logic [7:0] q, output logic t);
  (* no_rw_check *) logic [7:0] words [512];
  always_ff @(posedge clock) begin if (we) words[a] <= d; q <= words[b]; t <= t ^ we; end
  ${more}
endmodule`;

test.each([
  ['', 'DISABLED'],
  ['SGSR global_reset (.GSR(reset), .CLK(clock));', 'ENABLED'],
])('in SystemVerilog with "%s", RAM and flip-flops have GSR %s', async (instance, mode) => {
  const { ofType } = await writtenModule((await mapFor('ecp5', RAM(instance), {}, 'design.sv')).design);
  expect(ofType(/TRELLIS_FF|DP16KD/).map(({ parameters }) => parameters.GSR)).toEqual([mode, mode]);
  expect(ofType(/GSR/)).toHaveLength(instance ? 1 : 0);
});

test('an instance that nextpnr cannot pack is refused at its line', async () => {
  const source = `module m (input clock, a, b, output y, z);
    ODDRX1F twice (.SCLK(clock), .RST(1'b0), .D0(a), .D1(b), .Q(y));
    assign z = !y; endmodule`;
  await expect(mapFor('ecp5', source)).rejects.toThrow(/design.v:2: the ODDRX1F 'twice' must drive one output/);
});
