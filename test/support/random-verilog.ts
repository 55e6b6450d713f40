import { range } from '../../engine/support/arrays.ts';
import { RandomText, SHIFTS } from './random-text.ts';

export const WIDTH = 4;
/** The module's inputs besides its clock. */
export const INPUTS = { a: 3, b: 3, c: 2 };

/**
 * Writes a module whose outputs each come from one random construct. No x reaches a condition or a register, since
 * there the language lets synthesis differ from simulation.
 */
class Writer extends RandomText {
  /** The contents of the memories' files, by name. */
  files = {};
  private readonly prefix: string;

  constructor(seed, prefix) {
    super(seed);
    this.prefix = prefix;
  }

  /** Each gives the text that drives `y`. In the `exact` ones, every x of a simulator must be a don't care. */
  constructs = {
    expression: (y) => `assign ${y} = ${this.expression(3, false)};`,
    unknowns: (y) => `assign ${y} = ${this.expression(3, true)};`,
    exactShift: (y) =>
      `assign ${y} = ${this.literal(true, 2 + this.below(5))} ${this.pick(SHIFTS)} ${this.pick(['a', 'c', '{a, b}'])};`,
    exactSelect: (y) => {
      const [low, width] = [this.below(4) - 1, 4 + this.below(6)];
      const bounds = this.pick([`${low + width - 1}:${low}`, `${low}:${low + width - 1}`]);
      const part = this.pick(['', ` +: ${1 + this.below(3)}`, ` -: ${1 + this.below(3)}`]);
      const vector = `wire [${bounds}] ${y}_v = {${this.literal(true, 8)}, c};`;
      return `${vector} assign ${y} = ${y}_v[${this.pick(['a', 'b', '{a, c}'])}${part}];`;
    },
    exactCase: (y) =>
      this.block(
        y,
        this.choice(y, () => `${y}_r = ${this.literal(true, WIDTH)};`),
      ),
    statements: (y) => this.block(y, this.statement(y, 2)),
    coveringIf: (y) => {
      const [p, q] = range(2).map(() => `(${this.expression(1, false)} != 0)`);
      const branches = [`${p} && ${q}`, `!${p}`, `${p} && !${q}`].map(
        (test) => `if (${test}) ${y}_r = ${this.expression(1, false)};`,
      );
      return `reg [${WIDTH - 1}:0] ${y}_r; always @(a, b, c, clock) ${branches.join(' else ')} assign ${y} = ${y}_r;`;
    },
    exactRom: (y) => this.rom(y),
    register: (y) => {
      const next = () => `${y}_q <= ${this.expression(2, false)};`;
      const value = this.literal(false, WIDTH);
      const declaration = this.pick([`${y}_q = ${value};`, `${y}_q; initial ${y}_q = ${value};`]);
      this.operands = [`${y}_q`];
      const update = this.pick([
        next(),
        `if (c[0]) ${next()}`,
        `if (&c) ${y}_q <= ${this.literal(false, WIDTH)}; else if (a[1]) ${next()}`,
      ]);
      return `reg ${this.pick(['', 'signed '])}[${WIDTH - 1}:0] ${declaration} always @(posedge clock) ${update} assign ${y} = ${y}_q;`;
    },
  };

  /** The first assignment reads an input, so that a simulator runs the block at all. */
  private block(y, statement) {
    return `reg [${WIDTH - 1}:0] ${y}_r; always @* begin ${y}_r = {c, a[1:0]}; ${statement} end assign ${y} = ${y}_r;`;
  }

  private choice(y, body) {
    const keyword = this.pick(['case', 'case', 'casez', 'casex']);
    const [subject, width] = this.pick([
      ['a', 3],
      ['b', 3],
      ['c', 2],
      ['{c, a[0]}', 3],
    ]);
    const pattern = () => {
      const size = this.pick([width, width, width, width - 1, width + 1]);
      return this.random.chance(0.2)
        ? `${this.below(6) - 1}`
        : `${size}'${this.pick(['', 's'])}b${this.digits(size, '000111x?')}`;
    };
    const items = range(1 + this.below(5)).map(
      () =>
        `${range(1 + this.below(2))
          .map(pattern)
          .join(', ')}: ${body()}`,
    );
    if (this.random.chance(0.7)) items.splice(this.below(items.length + 1), 0, `default: ${body()}`);
    return `${keyword} (${subject}) ${items.join(' ')} endcase`;
  }

  private statement(y, depth) {
    const inner = () => this.statement(y, depth - 1);
    const assignments = [
      () => `${y}_r = ${this.expression(2, true)};`,
      () => `${y}_r[${this.pick(['a', 'b', 'c', '2'])}] = ${this.expression(1, true)};`,
      () => `${y}_r = ${y}_r ^ ${this.expression(1, false)};`,
    ];
    const compounds = [
      () => `begin if (${this.expression(2, false)}) ${inner()} ${this.pick(['', `else ${inner()}`])} end`,
      () => this.choice(y, inner),
      () => `begin ${inner()} ${inner()} end`,
    ];
    return this.pick(depth === 0 ? assignments : compounds)();
  }

  private rom(y) {
    const [low, size] = [this.pick([0, 0, 0, 1, 4]), 2 + this.below(7)];
    const address = () => low + this.below(size);
    const load = () => {
      const [radix, name] = [this.pick(['b', 'h']), `${this.prefix}-${Object.keys(this.files).length}.mem`];
      const word = () => (radix === 'b' ? this.digits(WIDTH, '000111x') : this.digits(1, '0123456789abcDEFx'));
      const start = this.pick([low, address()]);
      const words = range(1 + this.below(low + size - start)).map(
        () => word() + this.pick([' ', '\n', '// 1\n', ' /* 0 */']),
      );
      const inCall = this.random.chance(0.5);
      this.files[name] = `${inCall ? '' : `@${start.toString(16)}\n`}${words.join('')}\n`;
      return `$readmem${radix}("${name}", ${y}_m${inCall ? `, ${start}` : ''});`;
    };
    const steps = [
      () =>
        `for (${y}_k = ${low}; ${y}_k < ${low + size}; ${y}_k = ${y}_k + 1) ${y}_m[${y}_k] = ${y}_k * ${this.below(8)};`,
      () => `${y}_m[${address()}] = ${this.literal(true, WIDTH)};`,
      load,
      load,
    ];
    const contents = range(1 + this.below(3)).map(() => this.pick(steps)());
    const memory = `reg [${WIDTH - 1}:0] ${y}_m [${low}:${low + size - 1}]; integer ${y}_k;`;
    return `${memory} initial begin ${contents.join(' ')} end assign ${y} = ${y}_m[${this.pick(['a', 'c', '{a, c}'])}];`;
  }
}

/** A module of one line for each output, the files that it loads, and each output's line. */
export function randomVerilog(seed, outputCount) {
  const writer = new Writer(seed, `seed${seed}`);
  const kinds = Object.keys(writer.constructs);
  const outputs = range(outputCount).map((index) => {
    const kind = kinds[index % kinds.length];
    return { name: `y${index}`, isExact: kind.startsWith('exact'), text: writer.constructs[kind](`y${index}`) };
  });
  const inputs = 'input clock, input [2:0] a, input signed [2:0] b, input [1:0] c';
  const header = `module top(${inputs}, output [${WIDTH - 1}:0] ${outputs.map(({ name }) => name).join(', ')});`;
  return {
    source: [header, ...outputs.map(({ text }) => text), 'endmodule\n'].join('\n'),
    files: writer.files,
    outputs,
  };
}
