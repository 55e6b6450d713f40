import { describe, expect, it } from 'vitest';
import { buildSpecification } from '../../../engine/bdd/build.ts';
import { drawMinimization } from '../../../engine/minimize/drawing.ts';
import { bddMethod } from '../../../engine/minimize/method.ts';
import { minimizationReport } from '../../../engine/minimize/report.ts';
import { minimizeShared } from '../../../engine/minimize/shared-cover.ts';
import { Aig } from '../../../engine/network/aig.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { attempt, InputError, LimitError } from '../../../engine/support/errors.ts';
import { Random } from '../../../engine/support/random.ts';
import { evaluateAig, firstMismatch, randomCircuit, rowBits } from '../../support/circuits.ts';

describe('the bdd method', () => {
  const run = (circuit, variant, work) =>
    bddMethod(circuit, {
      lutSize: 4,
      goal: 'area',
      variant,
      budget: new Budget({ work }),
      random: new Random(variant),
    });

  it('meets random specifications in every variant', () => {
    for (let seed = 0; seed < 36; seed++) {
      const circuit = randomCircuit(seed, { inputs: 8, outputs: 4, gates: 70, dontCares: seed % 5 > 0 });
      expect(firstMismatch(circuit, run(circuit, seed % 6, 1e6))).toBeUndefined();
    }
  });

  it('is right or gives up, wherever its budget ends', () => {
    const circuit = randomCircuit(3, { inputs: 9, outputs: 5, gates: 150 });
    const results = range(30).map((step) => attempt(() => run(circuit, step % 3, 100 * 1.35 ** step)));
    expect([results[0], results.at(-1)]).toEqual([undefined, expect.anything()]);
    for (const result of results.filter(Boolean)) expect(firstMismatch(circuit, result)).toBeUndefined();
  });
});

it('the order search finds the one input that stands for a large listed function', () => {
  const aig = new Aig(9);
  const parity = range(8).reduce((sum, input) => aig.xor(sum, aig.input(input)), 0);
  const specification = { aig, values: [parity], cares: [aig.xor(parity, aig.input(8))] };
  const { bdd, outputs } = buildSpecification(specification, new Budget(), { order: range(9) });
  expect(minimizeShared(bdd, outputs, { random: new Random(1), work: 1e7, patience: 100 }).size).toBe(2);
});

describe('the report', () => {
  const circuit = randomCircuit(5, { inputs: 8, outputs: 4, gates: 90 });

  it('puts best between the bound and every other size', () => {
    const { outputs, total, shared, reordered } = minimizationReport(circuit);
    for (const { original, lowerBound, sizes } of outputs) {
      expect(sizes.best).toBe(Math.min(original, ...Object.values(sizes)));
      expect(lowerBound).toBeLessThanOrEqual(sizes.best);
    }
    expect(total.sizes.osm_bt).toBe(outputs.reduce((sum, { sizes }) => sum + sizes.osm_bt, 0));
    expect(total.sizes.best).toBeLessThan(total.original);
    expect(reordered.size).toBeLessThanOrEqual(shared.sizes.best);
  });

  it("keeps the file's order and picks outputs when asked", () => {
    const { order, outputs } = minimizationReport(circuit, { keepOrder: true, outputs: [2] });
    expect(order).toEqual(circuit.ports.inputs);
    const free = range(256).filter((row) => !evaluateAig(circuit.aig, circuit.cares, rowBits(row, 8))[2]);
    expect(outputs).toMatchObject([{ name: 'y2', dontCareShare: free.length / 256 }]);
  });

  it('says when the BDD cannot be built', () => {
    expect(() => minimizationReport(circuit, { budget: new Budget({ nodes: 20 }) })).toThrow(LimitError);
  });
});

describe('a drawing', () => {
  const circuit = randomCircuit(5, { inputs: 8, outputs: 4, gates: 90 });

  function walk({ root, nodes, edges }, inputs) {
    let { to, complemented } = root;
    for (;;) {
      const { kind, label } = nodes.find(({ id }) => id === to);
      if (kind !== 'variable') return kind === 'dontCare' ? undefined : (kind === 'one') !== complemented;
      const edge = edges.find(({ from, branch }) => from === to && (branch === 'then') === inputs[label.slice(1)]);
      to = edge.to;
      complemented = complemented !== edge.complemented;
    }
  }

  it.each(['best', 'constrain', 'opt_lv'])('shows the specification and its cover by %s', (heuristic) => {
    minimizationReport(circuit).outputs.forEach(({ sizes, original, lowerBound }, output) => {
      const { before, after, ...rest } = drawMinimization(circuit, output, { heuristic });
      expect(rest).toMatchObject({ lowerBound, listed: { size: original } });
      expect([after.size, after.nodes.length]).toEqual([sizes[heuristic], sizes[heuristic]]);
      expect(after.edges.filter(({ branch, complemented }) => branch === 'then' && complemented)).toEqual([]);
      const wrong = range(256).filter((row) => {
        const inputs = rowBits(row, 8);
        const [value, care] = evaluateAig(circuit.aig, [circuit.values[output], circuit.cares[output]], inputs);
        return care
          ? walk(before, inputs) !== value || walk(after, inputs) !== value
          : walk(before, inputs) !== undefined;
      });
      expect(wrong).toEqual([]);
    });
  });

  it('is cut off below its cap', () => {
    const { before } = drawMinimization(circuit, 0, { maxNodes: 3 });
    expect(before.truncated).toBe(true);
    expect(before.nodes.filter(({ kind }) => kind === 'variable')).toHaveLength(3);
    expect(before.nodes.map(({ kind }) => kind)).toContain('more');
    expect(before.edges.every(({ to }) => before.nodes.some(({ id }) => id === to))).toBe(true);
  });

  it('refuses an unknown heuristic or output', () => {
    expect(() => drawMinimization(circuit, 0, { heuristic: 'magic' })).toThrow(InputError);
    expect(() => drawMinimization(circuit, 4)).toThrow(InputError);
  });
});
