import { Random } from '../../engine/support/random.ts';

/** Products that Yosys's own passes put into a DSP block wrongly, each giving `y` from `a`, `b` and `d`. */
const TRAPS = [
  // A product that is cut off, or extended against its sign, before it is added.
  "wire [11:0] p = a[7:0] * b[7:0]; assign y = {1'b0, p} + d[11:0];",
  'wire [15:0] p = $signed(a[7:0]) * $signed(b[7:0]); assign y = p + d[23:0];',
  'wire signed [15:0] p = a[7:0] * b[7:0]; assign y = p + $signed(d[23:0]);',
  // A sum that overflows, before and after the product.
  'wire signed [7:0] s = a[7:0] + d[7:0]; assign y = s * $signed(b[7:0]);',
  'wire signed [32:0] s = $signed(a[15:0]) * $signed(b[15:0]) + $signed(d[31:0]); assign y = s;',
  // Registers that feed their own block, and one that is reset to ones.
  'reg [15:0] r; always @(posedge c) r <= clear ? d[15:0] : r * b[15:0]; assign y = r;',
  'reg [23:0] r; always @(posedge c) r <= clear ? 0 : (r >> 1) + a[7:0] * b[7:0]; assign y = r;',
  "reg [15:0] r; always @(posedge c) r <= clear ? 16'h0f0f : a[7:0] * b[7:0]; assign y = r;",
  'reg [31:0] r; always @(posedge c) if (clear) r <= 0; else if (e) r <= r - a[15:0] * b[15:0]; assign y = r;',
  'reg [31:0] r; always @(posedge c) if (e) r <= clear ? 0 : r + a[11:0] * b[15:0]; assign y = r;',
  'assign y = a * b;',
];

function randomProduct(random: Random): string {
  const pick = <Item>(...items: Item[]): Item => items[random.below(items.length)];
  const lines: string[] = [];
  /** Declares a wire or a register of some kind that takes a value. */
  const named = (name: string, value: string, width: number, signed: boolean): string => {
    const type = `${signed ? 'signed ' : ''}[${width - 1}:0] ${name}`;
    const update = pick(
      ...['', '', `${name} <= ${value};`, `${name} <= ${value};`, `if (!e) ${name} <= ${value};`],
      `if (clear) ${name} <= 0; else if (e) ${name} <= ${value};`,
    );
    lines.push(
      update ? `reg ${type}${pick('', '', ' = 0', ' = 5')}; always @(posedge c) ${update}` : `wire ${type} = ${value};`,
    );
    return name;
  };
  const signed = pick(true, false);
  const [left, right] = [pick(5, 8, 12, 16, 18, 24, 26, 33), pick(4, 8, 9, 16, 17, 18, 23)];
  const factors = [named('x', 'a', left, signed), pick(named('w', 'b', right, signed), 'w', 'w', 'x', '93', '-7')];
  const product = named('p', factors.join(' * '), left + right + pick(0, 0, 0, -3, 4), pick(signed, signed, !signed));
  const addend = named('t', 'd', pick(8, 24, 32, 40), pick(signed, signed, !signed));
  const sum = pick(
    product,
    `${addend} + ${product}`,
    `${addend} - ${product}`,
    `${product} - ${addend}`,
    `(${product} << 3) + ${addend} + a[6:0] * d[8:0]`,
  );
  named('s', sum, pick(16, 32, 33, 48), signed);
  return `${lines.join(' ')} assign y = s;`;
}

/** One design of many products with adders and registers, which has a 48-bit output for each. */
export function productsDesign(seed: number, count: number): { text: string; outputs: number } {
  const random = new Random(seed);
  const bodies = [...TRAPS, ...Array.from({ length: count }, () => randomProduct(random))];
  // Each gets the inputs in another order, so that no two share a register or a product.
  const blocks = bodies.map((body, at) => {
    const inputs = ['a', 'b', 'd'].map(
      (name, which) => `${name} = {in, in} >> ${(at * (2 * which + 1) + 43 * which) % 127}`,
    );
    return `if (1) begin : case${at} wire [39:0] ${inputs.join(', ')}; wire [47:0] y; ${body} assign out[${48 * at} +: 48] = y; end`;
  });
  const ports = `input c, e, clear, input [126:0] in, output [${48 * bodies.length - 1}:0] out`;
  return {
    text: `module products (${ports});\ngenerate\n${blocks.join('\n')}\nendgenerate\nendmodule\n`,
    outputs: bodies.length,
  };
}
