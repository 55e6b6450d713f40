import { expect, test } from 'vitest';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { inferenceFor } from '../../../engine/flow/options.ts';
import { readCircuit } from '../../../engine/formats/read.ts';
import { exhaustiveVectors, literalVectors, simulateAig, vectorBit } from '../../../engine/network/simulate.ts';
import { range } from '../../../engine/support/arrays.ts';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { verifyText } from '../../support/designs.ts';
import { exportText, textSource } from '../../support/hdl.ts';

const read = (text, name = 't.kiss2', options = {}) =>
  readCircuit([textSource(name, text.replaceAll(' / ', '\n'))], options);

/** For each state's code and each input, in the order of their numbers: the outputs and the next code, with - where free. */
function tableOf({ aig, values, cares }) {
  const rows = simulateAig(aig, exhaustiveVectors(aig.inputCount));
  const [ones, matter] = [values, cares].map((literals) => literalVectors(rows, literals));
  const bit = (output, row) => (vectorBit(matter, output, row) ? Number(vectorBit(ones, output, row)) : '-');
  return range(2 ** aig.inputCount)
    .map((row) => values.map((_, output) => bit(output, row)).join(''))
    .join(' ');
}

const ROWS = '0 idle idle 0 / 1 idle run - / - run done 1 / 0 done * 0';
const TABLE = '000 -10 101 101 0-- --- --- ---';

test.each([
  ['as SIS writes it', `.i 1 / .o 1 / .p 4 / .s 3 / .r idle / ${ROWS} / .e`],
  ['without its counts', ROWS],
  [
    'under a title, with comments and tabs',
    `My machine / .I 1 # one / .O 1 /  / ${ROWS.replaceAll(' idle', '\tidle')}`,
  ],
  ['inside a BLIF model', `.model t / .inputs a / .outputs y / .start_kiss / .i 1 / .o 1 / ${ROWS} / .end_kiss / .end`],
])('a state table is read %s, and what it leaves out is free', async (_, text) => {
  const { circuit, warnings } = await read(text);
  expect(tableOf(circuit)).toBe(TABLE);
  expect(circuit.ports.latches).toEqual([0, 1].map((bit) => ({ name: `state[${bit}]`, initial: 'zero' })));
  expect(warnings).toEqual([]);
});

test('the first state, codes, names and rows for every state are honoured', async () => {
  const { circuit } = await read('.i 1 / .o 0 / .ilb go / .r b / .code a 00 / .code b 01 / 1 * a / 0 a b / 0 b b');
  expect(circuit.ports).toMatchObject({
    inputs: ['go'],
    outputs: [],
    latches: [{ initial: 'one' }, { initial: 'zero' }],
  });
  expect(tableOf(circuit)).toBe('10 00 10 00 -- 00 -- 00');
});

test('a table is known by its content, and a wrong count gets a warning', async () => {
  const { circuit, warnings } = await read(`.i 1 / .o 1 / .s 3 / .p 9 / ${ROWS}`, 'machine.txt');
  expect(tableOf(circuit)).toBe(TABLE);
  expect(warnings).toEqual(['machine.txt:4: .p says 9, but the table has 4 rows']);
});

test.each([
  [
    '.i 1 / .o 1 / 0 a b 1 / - a a 1',
    /:4: this row and line 3 can both apply in the state 'a', but give different next states/,
  ],
  ['.i 1 / .o 1 / 0 a b 1 / 0 * * 0', /:4: .*different outputs/],
  ['.i 2 / .o 1 / 0 a b 1', /:3: expected 2 inputs, a state, the next state and 1 output/],
  ['.i 1 / .o 1 / 3 a b 1', /:3: '3' is not 0, 1 or -/],
  ['.i 1 / .o 1 / .r c / 0 a b 1', /:3: no row has the state 'c'/],
  ['.i 1 / .o 1 / .code a 0 / 0 a b 1', /:3: the state 'b' has no .code/],
  ['.i 1 / .o 1 / .code a 0 / .code b 0 / 0 a b 1', /:4: .*the same code/],
  ['.i 1 / .o 1 / .ilb a b / 0 a b 1', /:1: \.i says 1, but the file has 2 names/],
  ['.i one', /:1: \.i takes one whole number/],
  ['.i 1 / .o 1', /no row/],
])('%s is refused', async (text, cause) => {
  await expect(read(text)).rejects.toThrow(cause);
});

test('on a family, the states get the codes that cost least, and the export is proved', async () => {
  const rows = range(12).map((state) => {
    const [on, off] = [...'10'].map((bit) =>
      range(4)
        .map((at) => (at === state % 4 ? bit : '-'))
        .join(''),
    );
    const outputs = range(12)
      .map((at) => Number(at === state))
      .join('');
    return `${on} s${state} s${(state + 1) % 12} ${outputs} / ${off} s${state} s${state} ${outputs}`;
  });
  const { circuit } = await read(rows.join(' / '), 't.kiss2', { inference: inferenceFor({ fabric: 'ice40' }) });
  const run = await mapCircuit(circuit, { fabric: 'ice40', script: 'choose-codes' }, { fitsFlipFlops: true });
  expect(run).toMatchObject({ proof: 'proved', cells: 13, ports: { recoded: [{ name: 'state' }] } });
  const text = await exportText('json', { ...run, fabric: fabricNamed('ice40') });
  expect((await verifyText(circuit, text, 'json')).status).toBe('proved');
});
