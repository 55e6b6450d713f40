// The rules that change registers, each run beside the design as it was.
import { expect, test } from 'vitest';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { blocksTaken } from '../../../engine/targets/blocks.ts';
import { TARGETS } from '../../../engine/targets/targets.ts';
import { applied } from '../../../engine/word/passes.ts';
import { buildShiftRegisters } from '../../../engine/word/storage/shift-registers.ts';
import { flipFlopsOf } from '../../../engine/word/flip-flops.ts';
import { Invariants } from '../../../engine/word/ranges/invariants.ts';
import { pointerFor } from '../../../engine/word/storage/pointers.ts';
import { parseDesign } from '../../../engine/word/text.ts';
import { readFor } from '../../support/designs.ts';
import { contextOf, missedChanges, runPass, simulatorOf, stepsOf } from '../../support/words.ts';

const constant = (value, width) => `${width}'${(value & (2 ** width - 1)).toString(2).padStart(width, '0')}`;
const digits = (value, width) => constant(value, width).split("'")[1];
const flipFlopsIn = (design) => Object.values(design.cells).flatMap((cell) => flipFlopsOf(cell, design));

function traceOf(design) {
  const [simulate, random] = [simulatorOf(design), new Random(1)];
  return range(900).map(() =>
    simulate({
      go: Number(random.chance(0.8)),
      rst: Number(random.chance(0.004)),
      load: Number(random.chance(0.01)),
      v: random.below(16),
    }),
  );
}

/** A register of ten bits that steps unless a test holds, and is then loaded. */
const counter = ({ step, type, limit, reload, start = reload, kind = 'dffe', controls = 'EN=go', loaded = 'n' }) =>
  `input clk go rst load v:4; s:10 = add q:10 ${constant(step, 10)}; y = ${type} q ${constant(limit, 10)}${limit < 0 ? ' signed' : ''}
   n:10 = mux s ${constant(reload, 10)} y; m:10 = mux n {6'000000,v} load
   q:10 = ${kind} CLK=clk D=${loaded} ${controls}; init q ${digits(start, 10)}; output y q`;

test.each([
  [{ step: 1, type: 'eq', limit: 111, reload: 0 }, 7, 1],
  [{ step: 1, type: 'ge', limit: 125, reload: 3, loaded: 'm' }, 7, 1],
  [{ step: 3, type: 'gt', limit: 40, reload: 1 }, 6, 0],
  [
    {
      step: -1,
      type: 'eq',
      limit: 0,
      reload: 100,
      kind: 'sdffe',
      controls: `EN=go SRST=rst #SRST_VALUE=${digits(0, 10)}`,
    },
    7,
    1,
  ],
  [
    {
      step: -1,
      type: 'le',
      limit: -20,
      reload: 30,
      kind: 'sdffce',
      controls: `EN=go SRST=rst #SRST_VALUE=${digits(9, 10)}`,
    },
    6,
    0,
  ],
  [
    {
      step: 1,
      type: 'eq',
      limit: 63,
      reload: 0,
      kind: 'adff',
      controls: `ARST=rst #ARST_VALUE=${digits(63, 10)}`,
      start: 63,
    },
    6,
    1,
  ],
  // These pass their limits.
  [{ step: 2, type: 'eq', limit: 111, reload: 0 }, 10, 1],
  [{ step: 1, type: 'eq', limit: 20, reload: 0, start: 21 }, 10, 1],
  [{ step: 1, type: 'eq', limit: 10, reload: 0, loaded: 'm' }, 10, 1],
])('a counter %j takes %i flip-flops and %i flag', (given, width, flags) => {
  const [design, invariants] = [parseDesign(counter(given)), new Invariants()];
  runPass(design, 'ranges', 1, invariants);
  expect(flipFlopsIn(design)).toHaveLength(width);
  expect(runPass(design, 'look-ahead', 1, invariants)).toBe(flags);
  runPass(design, 'comparisons', 1, invariants);
  expect(traceOf(design)).toEqual(traceOf(parseDesign(counter(given))));
});

test("a counter's range may rest on that of its limit", () => {
  const design = parseDesign(
    `input clk load v:4; limit:12 = dffe CLK=clk EN=load D={8'00000000,v}; s:12 = add q:12 1'1; y = ge q limit
     n:12 = mux s ${constant(0, 12)} y; q:12 = dff CLK=clk D=n; output y`,
  );
  runPass(design, 'ranges');
  expect(flipFlopsIn(design)).toHaveLength(4 + 4);
});

test('a range is refused that fails at power-up, at an edge or at a reset, or that its bits cannot hold', () => {
  const proves = (given, most) => {
    const design = parseDesign(counter({ step: 1, type: 'eq', limit: 20, reload: 0, ...given }));
    return new Invariants().proverFor(design)({ bits: design.module.ports.q.bits, least: 0n, most });
  };
  const reset = { kind: 'adff', controls: `ARST=rst #ARST_VALUE=${digits(21, 10)}` };
  expect([proves({}, 20n), proves({}, 19n), proves({ start: 21 }, 20n), proves(reset, 20n), proves({}, 1044n)]).toEqual(
    [true, false, false, false, false],
  );
});

test('the checker of flags refuses every change to one, and a wrong initial value', () => {
  const given = {
    step: 1,
    type: 'eq',
    limit: 111,
    reload: 0,
    loaded: 'm',
    kind: 'sdffe',
    controls: `EN=go SRST=rst #SRST_VALUE=${digits(5, 10)}`,
  };
  const design = parseDesign(`input stray; ${counter({ ...given, limit: 0, step: -1, reload: 9 })}`);
  const [[patch, isRight]] = stepsOf(design, 'look-ahead', 1);
  expect(missedChanges(patch, isRight, design.module.ports.stray.bits[0])).toBe(0);
  design.module.netnames.q_is_0.attributes.init = '1';
  expect(isRight()).not.toBe(true);
});

test('a pointer comes round after any number of steps', () => {
  for (const length of [...range(70).slice(3), 255, 256, 257, 1000, 1024]) {
    const { width, taps, jump } = pointerFor(length, Math.ceil(Math.log2(length)) + 1);
    const seen = new Set();
    for (let state = 0; !seen.has(state);) {
      seen.add(state);
      const ones = taps.filter((tap) => (state >> tap) & 1).length + Number(state % 2 ** (width - 1) === jump);
      state = (2 * state + 1 - (ones % 2)) % 2 ** width;
    }
    expect([seen.size, [...seen].at(-1)]).toEqual([length, 2 ** (width - 1)]);
  }
});

const line = (length, kind, controls, start = '0') =>
  `input clk go rst v:4 stray; q:${4 * length} = ${kind} CLK=clk D={q[${4 * length - 5}:0],v} ${controls.replace('=?', `=${start.repeat(4 * length)}`)}
   init q ${start.repeat(4 * length)}; output y=q[${4 * length - 1}:${4 * length - 4}]`;

/** The patches that put a design's shift registers into one kind of cell, whatever that costs. */
function lineSteps(design, cell) {
  const context = contextOf(design, 1);
  const { target } = context;
  return buildShiftRegisters({
    ...context,
    target: { ...target, lineCells: [cell], fabric: { ...target.fabric, hasLogicCells: true } },
  });
}

const LINES = [
  [9, 'dff', ''],
  [17, 'dffe', 'EN=!go', '1'],
  [40, 'sdffe', 'EN=go SRST=rst #SRST_VALUE=?'],
  [12, 'sdffce', 'EN=go SRST=!rst #SRST_VALUE=?', '1'],
  [21, 'adffe', 'EN=go ARST=rst #ARST_VALUE=?'],
];

test.each(['ice40', 'ecp5', 'xilinx7', 'gowin'])(
  'shift registers with all kinds of controls are proved in each cell of %s',
  (family) => {
    for (const [length, ...rest] of LINES) {
      for (const cell of TARGETS[family].lineCells) {
        const design = parseDesign(line(length, ...rest), family);
        expect(applied(lineSteps(design, cell), design)).toHaveLength(1);
        expect(flipFlopsIn(design).length).toBeLessThan(26);
      }
    }
  },
);

test.each([
  ['ice40', 2],
  ['ecp5', 4],
  ['xilinx7', 0],
  ['xilinx7', 3],
])('the checker of lines refuses every change to a patch on %s for line %i', (family, kind) => {
  const design = parseDesign(line(...LINES[kind]), family);
  const [[patch, isRight]] = lineSteps(design, TARGETS[family].lineCells[0]);
  expect(missedChanges(patch, isRight, design.module.ports.stray.bits[0])).toBe(0);
  const { attributes } = design.module.netnames.q_read;
  attributes.init = attributes.init.replace(/./, (digit) => 1 - digit);
  expect(isRight()).toBe(false);
});

test('a shift register stays where a stage is read or kept, and so does its synchroniser', () => {
  const left = (text, change = () => undefined) => {
    const design = parseDesign(text);
    change(design.module.netnames.q?.attributes);
    runPass(design, 'shift-registers', 1);
    return [flipFlopsIn(design).length, blocksTaken(Object.values(design.cells), 'ice40', 'blockRams')];
  };
  const plain = line(8, 'dff', '');
  expect(left(plain)).toEqual([4 + 3 + 1, 1]);
  expect(left(`${plain}; output tap=q[15:12]`)).toEqual([32, 0]);
  expect(left(plain, (attributes) => (attributes.ASYNC_REG = 'TRUE'))).toEqual([32, 0]);
  expect(left(plain, (attributes) => (attributes.shreg_extract = 'no'))).toEqual([32, 0]);
  expect(left(`${plain.replace(',v}', ',w}')}; w:4 = dff CLK=other D=v`)).toEqual([4 + 8 + 4 + 3 + 1, 1]);
  expect(
    left(
      `${plain}; ${range(16)
        .map((at) => `r${at} = SB_RAM40_4K.RDATA`)
        .join(';')}`,
    ),
  ).toEqual([32, 16]);
});

/** A sum over five taps of four bits. The line's first register reads logic. */
const filter = ({ kind = 'dffe', controls = () => 'EN=go', signed = '', more = '' }) => {
  const taps = [9, 0, 15, 4, 6].map(
    (start, at) =>
      `t${at}:4 = ${kind} CLK=clk D=${at ? `t${at - 1}` : 'n'} ${controls(at)}; init t${at} ${digits(start, 4)}`,
  );
  return `input clk go rst load v:4; n:4 = not v; ${taps.join('\n')}
    a:9 = mul t0 ${constant(7, 5)}${signed}; b:9 = mul t1 ${constant(14, 5)}${signed}; c:9 = mul t4 ${constant(5, 5)}${signed}
    d:9 = sub a b${signed}; e:9 = add d t3${signed}; y:9 = add e c${signed}; output y ${more}`;
};

function gathered(text) {
  const design = parseDesign(text);
  runPass(design, 'gather-sums');
  return design;
}

test.each([
  {},
  { signed: ' signed' },
  { kind: 'sdffe', controls: (at) => `EN=go SRST=rst #SRST_VALUE=${digits(3 * at, 4)}`, signed: ' signed' },
  { kind: 'adff', controls: (at) => `ARST=rst #ARST_VALUE=${digits(13 - at, 4)}` },
])('a transposed sum over a delay line runs as before, and its checker finds each wrong bit: %j', (shape) => {
  const [[patch, isRight]] = stepsOf(gathered(filter(shape)), 'transpose-sums', -1);
  expect(missedChanges(patch, isRight)).toBe(0);
  const design = gathered(filter(shape));
  expect(runPass(design, 'transpose-sums', -1)).toBe(1);
  expect(traceOf(design)).toEqual(traceOf(parseDesign(filter(shape))));
});

test('a line is not transposed where something else reads it, or where its stages load at other times', () => {
  for (const shape of [{ more: 't3' }, { controls: (at) => `EN=${at % 2 ? 'go' : 'load'}` }])
    expect(runPass(gathered(filter(shape)), 'transpose-sums', -1)).toBe(0);
});

// No simulator has a model of these, so Yosys's own use of them is the reference.
test.each(['ecp5', 'gowin', 'xilinx7'])(
  "a ring's block RAM on %s is connected as that of a memory is",
  async (family) => {
    const { circuit } = await readFor(
      family,
      `module top(input clock, enable, input [9:0] write, read, input [17:0] data, output reg [17:0] q);
      (* ram_style = "block", no_rw_check *) reg [17:0] words [0:1023];
      always @(posedge clock) if (enable) begin words[write] <= data; q <= words[read]; end
    endmodule`,
    );
    const [theirs] = circuit.ports.hardCells;
    const bus = (name, width) => range(width).map((bit) => `${name}[${bit}]`);
    const pins = {
      clock: 'clock',
      enable: 'enable',
      write: bus('write', 10),
      read: bus('read', 10),
      data: bus('data', 18),
      output: bus('q', 18),
    };
    const ours = TARGETS[family].lineCells.at(-1).instance(pins);
    expect(ours.type).toBe(theirs.type);
    // It does not matter which bit of a word holds which, nor whether the enables of its bytes repeat that of the word.
    const plain = (bits, pin) =>
      /^D[IO]/.test(pin) ? bits.length : bits.map((bit, at) => (/^ADA[01]?$/.test(pin) && at < 2 ? '1' : String(bit)));
    for (const [pin, bits] of Object.entries({ ...ours.inputs, ...ours.outputs }))
      expect(plain(bits, pin), pin).toEqual(plain(theirs.pins.find(({ name }) => name === pin).bits, pin));
    const valueOf = (value) => (typeof value === 'string' && /^[01]+$/.test(value) ? parseInt(value, 2) : value);
    for (const [name, value] of Object.entries(ours.parameters))
      expect(valueOf(value), name).toBe(valueOf(theirs.parameters[name]));
  },
);
