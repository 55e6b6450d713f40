import { expect, test } from 'vitest';
import { readCircuit, readNetlist } from '../../../../engine/formats/read.ts';
import { Random } from '../../../../engine/support/random.ts';
import { verifyNetlist } from '../../../../engine/verify/verify-netlist.ts';
import { exportText, fixture, mapPlainly, readVerilog, rowsOf, textSource, yosys } from '../../../support/hdl.ts';

async function throughYosys(source, ...script) {
  const { written } = await yosys(['read_verilog -sv source', ...script, 'write_json out'], { source });
  return textSource('design.json', written.out);
}

const oneCell = (cell, inputs) => {
  const ports = { a: { direction: 'input', bits: inputs }, y: { direction: 'output', bits: [99] } };
  return textSource('cell.json', JSON.stringify({ modules: { m: { ports, cells: { cell } } } }));
};

test('a hierarchy with arithmetic is lowered, and keeps its x', async () => {
  const source = `module part (input [1:0] a, output [1:0] y); assign y = a == 3 ? 2'bx : a + 2'd1; endmodule
    module whole (input [1:0] a, output [1:0] y); part p (a, y); endmodule`;
  const file = await throughYosys(source, 'proc');
  const { circuit } = await readCircuit([file]);
  expect([circuit.ports.name, rowsOf(circuit)]).toEqual(['whole', ['101x', '011x']]);
  expect((await readCircuit([file], { top: 'part' })).circuit.ports.name).toBe('part');
});

test.each([
  ['words', ['proc', 'opt -keepdc']],
  ['bits', ['proc', 'opt -keepdc', 'techmap']],
])("Yosys's own flip-flops, as %s, mean what the source does", async (_, script) => {
  const source = fixture('registers.v');
  const [{ circuit }, other] = [await readVerilog(source), await readNetlist([await throughYosys(source, ...script)])];
  expect(other.ports.latches.filter(({ enable, reset }) => enable && reset).length).toBeGreaterThan(5);
  expect((await verifyNetlist(circuit, other)).status).toBe('proved');
});

test.each([
  ['$_NAND_', 'AB', ([a, b]) => !(a && b)],
  ['$_NOR_', 'AB', ([a, b]) => !(a || b)],
  ['$_ANDNOT_', 'AB', ([a, b]) => a && !b],
  ['$_ORNOT_', 'AB', ([a, b]) => a || !b],
  ['$_NMUX_', 'ABS', ([a, b, s]) => !(s ? b : a)],
  ['$_AOI3_', 'ABC', ([a, b, c]) => !((a && b) || c)],
  ['$_OAI3_', 'ABC', ([a, b, c]) => !((a || b) && c)],
  ['$_AOI4_', 'ABCD', ([a, b, c, d]) => !((a && b) || (c && d))],
  ['$_OAI4_', 'ABCD', ([a, b, c, d]) => !((a || b) && (c || d))],
  ['INV', 'I', ([a]) => !a],
])('the gate %s', async (type, pins, model) => {
  const connections = Object.fromEntries([...pins].map((pin, at) => [pin, [at + 2]]));
  const file = oneCell(
    { type, connections: { ...connections, [type === 'INV' ? 'O' : 'Y']: [99] } },
    Object.values(connections).flat(),
  );
  const [rows] = rowsOf((await readCircuit([file])).circuit);
  expect(rows).toBe([...rows].map((_, row) => Number(model([1, 2, 4, 8].map((bit) => (row & bit) > 0)))).join(''));
});

test.each([
  ['{\n"modules": {]', /design.json:2: not valid JSON/],
  ['{"name": "package"}', /not a Yosys netlist: at 'modules'/],
  ['{"modules": {}}', /no top module/],
  ['{"modules": {"a": {"ports": {}}, "b": {"ports": {}}}}', /both 'a' and 'b'.*--top/],
  ['{"modules": {"a": {"ports": {"p": {"direction": "input", "bits": [-1]}}}}}', /modules.a.ports.p.bits.0/],
])('refuses %j', async (text, message) => {
  await expect(readCircuit([textSource('design.json', text)])).rejects.toThrow(message);
});

test('damaged files are read or cleanly refused', async () => {
  const { circuit } = await readVerilog(fixture('hostile.v'));
  const random = new Random(1);
  const replacements = [[], [2], [2, 3], ['x'], ['z'], {}, null, 0, 7, -1, 1e9, '', '1', 'inout', 'output', 'PFUMX'];
  let refusals = 0;
  for (const fabric of ['ecp5', 'lut3']) {
    const text = await exportText('json', await mapPlainly(circuit, fabric));
    for (let round = 0; round < 300; round++) {
      const design = JSON.parse(text);
      const slots = [];
      JSON.stringify(design, function (key, value) {
        slots.push([this, key]);
        return value;
      });
      const [holder, key] = random.pick(slots);
      holder[key] = random.chance(0.2) ? undefined : random.pick(replacements);
      const read = round % 2 ? readCircuit : readNetlist;
      await read([textSource('design.json', JSON.stringify(design))]).catch((error) => {
        if (error.name !== 'InputError') throw error;
        refusals++;
      });
    }
  }
  expect(refusals).toBeGreaterThan(100);
});
