import { expect, test } from 'vitest';
import { NetlistGraph } from '../../renderer/logic/netlist-graph.ts';
import { rowBits } from '../support/circuits.ts';
import { sparsePla } from '../support/sources.ts';
import { startProject } from '../support/workbench.ts';

function evaluateBdd({ drawing: { root, nodes } }, order, inputs) {
  let [edge, flip] = [root, root.complement];
  while (typeof edge.to === 'number') {
    edge = nodes[edge.to][inputs[order[nodes[edge.to].level]] ? 'then' : 'else'];
    flip = flip !== edge.complement;
  }
  return edge.to === 'dont-care' ? '-' : `${Number((edge.to === 'one') !== flip)}`;
}

function evaluateDsd(nodes, { to, complement }, inputs) {
  const { kind, name, children, table } = nodes[to];
  const bits = children.map((child) => evaluateDsd(nodes, child, inputs));
  const row = bits.reduce((sum, bit, pin) => sum + bit * 2 ** pin, 0);
  const value = {
    constant: () => true,
    input: () => inputs[name],
    and: () => bits.every(Boolean),
    or: () => bits.some(Boolean),
    xor: () => bits.filter(Boolean).length % 2 === 1,
    prime: () => ((BigInt(`0x${table}`) >> BigInt(row)) & 1n) === 1n,
  }[kind]();
  return value !== complement;
}

const assignment = (names, row) =>
  Object.fromEntries(rowBits(row, names.length).map((bit, at) => [names.at(-1 - at), bit]));

test('the drawn BDDs are the table and a cover of it, at the sizes that the chart gives', async () => {
  const { add, call } = await startProject();
  const circuitId = await add('sparse.pla', sparsePla({ inputs: 5, outputs: 2 }));
  const { inputs, rows } = await call('getTruthTable', { id: circuitId });
  const { heuristics, outputs } = await call('getHeuristics', { circuitId });
  for (const [output, heuristic] of ['restrict', 'best'].entries()) {
    const { order, specification, before, after, lowerBound } = await call('getBdd', { circuitId, output, heuristic });
    const columnOf = (graph) => rows.map((_, row) => evaluateBdd(graph, order, assignment(inputs, row))).join('');
    const column = rows.map((row) => row[output]).join('');
    expect(columnOf(specification)).toBe(column);
    for (const cover of [before, after]) expect(columnOf(cover)).toMatch(new RegExp(column.replaceAll('-', '[01]')));
    const { original, sizes } = outputs[output];
    expect([before.size, after.size, lowerBound]).toEqual([
      original,
      sizes[heuristics.indexOf(heuristic)],
      outputs[output].lowerBound,
    ]);
  }
});

test('the decomposition trees compute their outputs', async () => {
  const { call } = await startProject();
  const inputs = ['a', 'b', 'c', 'd', 'e'];
  const functions = [
    ({ a, b, c, d, e }) => (a && b && !c) !== (d || e),
    ({ a, b, c, d, e }) => !(a && b ? !c : d && e),
    ({ a, b, c }) => !(a && (b || c)),
    () => false,
  ];
  const assignments = Array.from({ length: 32 }, (_, row) => assignment(inputs, row));
  const rows = assignments.map((values) => functions.map((f) => Number(f(values))).join(''));
  const circuitId = await call('saveTruthTable', { table: { inputs, outputs: ['w', 'x', 'y', 'z'], rows } });
  const { nodes, outputs } = await call('getDsd', { circuitId });
  expect(
    assignments.map((values) => outputs.map(({ root }) => Number(evaluateDsd(nodes, root, values))).join('')),
  ).toEqual(rows);
  expect(new Set(nodes.map(({ kind }) => kind))).toEqual(new Set(['constant', 'input', 'and', 'or', 'xor', 'prime']));
});

test('a new question ends the unanswered one, which can be asked again', async () => {
  const { add, call, workbench } = await startProject();
  const circuitId = await add('sparse.pla', sparsePla({ inputs: 5, outputs: 2 }));
  const ask = (output) => workbench.call('getBdd', { circuitId, output });
  const [dropped, answered] = await Promise.all([ask(0), ask(1)]);
  expect(dropped.problem.message).toContain('cancelled');
  expect((await ask(1)).result).toBe(answered.result);
  expect((await call('getBdd', { circuitId, output: 0 })).after.size).toBeGreaterThan(0);
});

test('an analysis can be stopped, and one output of a circuit too large for a BDD is drawn', async () => {
  const { add, call, workbench } = await startProject();
  // Columns of a 24-bit product with some carries left off. The lowest is one AND.
  const lines = [];
  const gate = (type, a, b) => `g${lines.push(`g${lines.length + 1} = ${type}(${a}, ${b})`)}`;
  const columns = Array.from({ length: 49 }, () => []);
  const bits = [...Array(24).keys()];
  for (const a of bits) for (const b of bits) columns[a + b].push(gate('AND', `a${a}`, `b${b}`));
  for (const [weight, column] of columns.slice(0, 24).entries()) {
    while (column.length > 1) {
      const [x, y] = column.splice(0, 2);
      column.push(gate('XOR', x, y));
      if (columns[weight + 1].length < 200) columns[weight + 1].push(gate('AND', x, y));
    }
  }
  const ports = bits.flatMap((bit) => [`INPUT(a${bit})`, `INPUT(b${bit})`, `OUTPUT(${columns[bit][0]})`]);
  const circuitId = await add('product.bench', [...ports, ...lines].join('\n'));
  const slow = workbench.call('getHeuristics', { circuitId });
  await call('stopAnalyses');
  expect((await slow).problem.message).toContain('cancelled');
  expect((await call('getBdd', { circuitId, output: 0 })).after.size).toBe(3);
  expect((await call('getHeuristics', { circuitId, output: 0 })).outputs).toMatchObject([{ output: 0, original: 3 }]);
});

test("an output's don't cares, as products and as the netlist's logic, are those of its table", async () => {
  const { add, call, finished } = await startProject();
  const circuitId = await add('sparse.pla', sparsePla({ inputs: 5, outputs: 2 }));
  const { inputs, outputs, rows } = await call('getTruthTable', { id: circuitId });
  const { id } = await finished(await call('startRun', { circuitId, settings: { effort: 'quick' } }));
  const graph = new NetlistGraph(await call('getNetlist', { id }));
  for (const [position, output] of outputs.entries()) {
    const { products, complete } = await call('getDontCares', { circuitId, output });
    expect(complete).toBe(true);
    rows.forEach((values, row) => {
      const given = assignment(inputs, row);
      const holds = (factor) => (factor[0] === '~' ? !given[factor.slice(1)] : given[factor]);
      const inView = graph.freeOutputs(Uint8Array.from(inputs, (name) => given[name]))[position];
      expect([products.some((product) => product.every(holds)), inView]).toEqual(
        Array(2).fill(values[position] === '-'),
      );
    });
  }
});
