import { expect, test } from 'vitest';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { writtenDesign } from '../../../engine/formats/hdl/write/written-design.ts';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { Design, Patch } from '../../../engine/word/design.ts';
import { parseDesign, printDesign } from '../../../engine/word/text.ts';
import { readFor } from '../../support/designs.ts';

test('a design is printed as it was written', () => {
  const text = `input a:8 b:8 clk rst
t:9 = add a b signed
u:8 = mux t[7:0] {4'01x0,b[3:0]} a[0]
s:8 = sshr u b[2:0] signed
v:8 = shiftx s b #B_SIGNED=1
w:12 = sum -3*~a*b 5 1*v
q:8 = sdff CLK=clk D=w[7:0] SRST=!rst #SRST_VALUE=00000001 @keep=1
init q 0000xxx1
r:4,c = Block.O,CO I=q #MODE=+3
output r y={c,q[0],1'1}`;
  expect(printDesign(parseDesign(text))).toBe(text);
});

test('a word that nothing drives is an input, and a statement that means nothing is refused', () => {
  expect(printDesign(parseDesign('y:2 = and a:2 b:2; output y'))).toBe('input a:2 b:2\ny:2 = and a b\noutput y');
  expect(() => parseDesign('y := a')).toThrow('begins no statement');
  expect(() => parseDesign('y = not a-b')).toThrow('is no signal');
});

test('a merged net gives its readers, its ports and its names to the other bit', () => {
  const design = parseDesign('t:2 = pos {a,b}; y:2 = not t; output y t');
  const patch = new Patch(design);
  const [low, high] = design.cells.t.connections.Y;
  patch.removed.push(design.cells.t);
  patch.merged.set(low, '1').set(high, design.module.ports.a.bits[0]);
  design.apply(patch);
  expect(printDesign(design)).toBe("input b a\ny:2 = not {a,1'1}\noutput y t={a,1'1}");
  expect(design.module.netnames?.t.bits).toEqual(design.module.ports.t.bits);
});

test("a mapped design is again a design, of its family's cells", async () => {
  const source =
    'module top(input clk, en, input [1:0] a, output reg q); always @(posedge clk) if (en) q <= ^a; endmodule';
  const { circuit } = await readFor('ice40', source);
  const options = { fabric: 'ice40', script: 'plan enable=0' };
  const { ports, netlist } = await mapCircuit(circuit, options, { fitsFlipFlops: true });
  const { module } = writtenDesign({ ports, netlist, fabric: fabricNamed('ice40') }, 'json', () => undefined);
  const text = printDesign(new Design(module, 'ice40'));
  expect(text).toBe(`input clk en a:2
n1 = SB_LUT4.O I0=1'0 I1=1'0 I2=a[0] I3=a[1] #LUT_INIT=0000111111110000
q = SB_DFFE.Q C=clk D=n1 E=en
output q`);
  expect(printDesign(parseDesign(text))).toBe(text);
});
