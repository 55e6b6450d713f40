import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { Aig, copyCones, TRUE } from '../../../engine/network/aig.ts';
import { fullySpecified, listedNetwork } from '../../../engine/network/circuit.ts';
import { planExhaustive } from '../../../engine/network/exhaustive.ts';
import { Sweeper } from '../../../engine/sat/sweeper.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { compareByBdds } from '../../../engine/verify/bdds.ts';
import { dontCareShares } from '../../../engine/verify/dont-cares.ts';
import { buildMiter } from '../../../engine/verify/miter.ts';
import { ConeBdds } from '../../../engine/verify/bdds.ts';
import { CadicalProver } from '../../../engine/verify/cadical.ts';
import { prove } from '../../../engine/verify/prove.ts';
import { proveBySimulation } from '../../../engine/verify/simulation.ts';
import { ProofSolver } from '../../../engine/verify/proof-solver.ts';
import { sweep } from '../../../engine/verify/sweep.ts';
import { evaluate, evaluateAig, firstMismatch, randomCircuit } from '../../support/circuits.ts';
import { columnsOf } from '../../support/formats.ts';
import { product } from '../../support/multiplier.ts';

const mapped = (network) => mapToLuts(network, { lutSize: 4, goal: 'area' });
const inputsOf = (aig, from = 0, count = aig.inputCount) => range(count).map((input) => aig.input(from + input));

function withFlippedBit(netlist, random) {
  const index = random.below(netlist.cells.length);
  const { table, fanins } = netlist.cells[index];
  const flipped = { ...netlist.cells[index], table: table ^ (1n << BigInt(random.below(2 ** fanins.length))) };
  return { ...netlist, cells: netlist.cells.with(index, flipped) };
}

function expectReal({ aig, values, cares }, logic, { inputs, output, expected }) {
  expect(evaluateAig(aig, [values[output], cares[output]], inputs)).toEqual([expected, true]);
  expect(evaluate(logic, inputs)[output]).toBe(!expected);
}

describe('a flipped LUT bit', () => {
  const cases = range(80).flatMap((seed) => {
    const circuit = randomCircuit(seed, { inputs: 8, gates: 60 });
    const netlist = mapped(listedNetwork(circuit));
    return netlist.cells.length === 0 ? [] : [{ circuit, netlist: withFlippedBit(netlist, new Random(seed)) }];
  });

  test('is caught where it matters and accepted where it does not', async () => {
    const statuses = new Set();
    for (const { circuit, netlist } of cases) {
      const proof = await prove(circuit, netlist);
      expect(proof.status).toBe(firstMismatch(circuit, netlist) ? 'different' : 'proved');
      if (proof.status === 'different') expectReal(circuit, netlist, proof.counterexample);
      statuses.add(proof.status);
    }
    expect(statuses.size).toBe(2);
  });

  test('gets the same verdict from BDDs', () => {
    for (const { circuit, netlist } of cases) {
      const miter = buildMiter(circuit, netlist);
      const verdict = compareByBdds(miter, new Budget());
      expect(verdict === 'proved').toBe(!firstMismatch(circuit, netlist));
      if (verdict === 'proved') continue;
      expect(
        evaluateAig(
          miter.aig,
          miter.outputs,
          inputsOf(miter.aig).map((input) => verdict.includes(input)),
        ),
      ).toContain(true);
    }
  });
});

test('a sweep outlasts many open questions, while merges go on between them', async () => {
  const { refute } = Sweeper.prototype;
  let asked = 0;
  onTestFinished(() => vi.restoreAllMocks());
  vi.spyOn(Sweeper.prototype, 'refuteLocally').mockReturnValue(undefined);
  vi.spyOn(Sweeper.prototype, 'refute').mockImplementation(function (literal) {
    return ++asked % 30 === 0 && asked < 600 ? undefined : refute.call(this, literal, 500, 300);
  });
  const { compare } = ProofSolver.prototype;
  vi.spyOn(ProofSolver.prototype, 'compare').mockImplementation(function (a, b, windows, ...limits) {
    return windows.length > 1 ? undefined : compare.call(this, a, b, windows, ...limits);
  });
  vi.spyOn(ConeBdds.prototype, 'refute').mockReturnValue(undefined);
  const open = vi.spyOn(CadicalProver.prototype, 'refute').mockResolvedValue(undefined);
  const miter = buildMiter(fullySpecified(product(20)), mapped(product(20)));
  const rest = await sweep(miter, { conflicts: 1, thorough: false }, new Random(1), new Budget());
  expect(open.mock.calls.length).toBeGreaterThan(15);
  expect(rest.outputs).toEqual([]);
});

test('sweeping agrees with exhaustive simulation on faults that random rows miss', async () => {
  const outcomes = new Set();
  for (const seed of range(60)) {
    const random = new Random(seed);
    const circuit = randomCircuit(seed, { inputs: 18, outputs: 4, gates: 150 });
    const aig = new Aig(18);
    const outputs = copyCones(circuit.aig, circuit.values, aig);
    outputs[0] = aig.xor(outputs[0], aig.andAll(inputsOf(aig).map((input) => input ^ random.below(2))));
    const miter = buildMiter(circuit, mapped({ aig, outputs }));
    const rest = await sweep(miter, { conflicts: 2000, thorough: seed % 2 === 0 }, random, new Budget());
    const proved = (await proveBySimulation(planExhaustive(miter), new Budget())) === 'proved';
    if (proved) expect(rest.outputs).toEqual([]);
    else
      expect(
        evaluateAig(
          miter.aig,
          miter.outputs,
          inputsOf(aig).map((input) => rest.includes(input)),
        ),
      ).toContain(true);
    outcomes.add(proved);
  }
  expect(outcomes.size).toBe(2);
});

describe('a 20-bit multiplier', () => {
  const network = product(20);
  const specification = fullySpecified(network);

  test('is proved against its LUTs', async () => {
    expect(await prove(specification, mapped(network))).toEqual({ status: 'proved' });
  });

  test('is refuted where one row in 2^40 is wrong, unless that row is free', async () => {
    const { aig, outputs } = product(20);
    const random = new Random(1);
    const row = inputsOf(aig).map((input) => input ^ random.below(2));
    const netlist = mapped({ aig, outputs: outputs.with(19, aig.xor(outputs[19], aig.andAll(row))) });
    const proof = await prove(specification, netlist);
    expect(proof.counterexample.inputs).toEqual(row.map((literal) => literal % 2 === 0));
    expectReal(specification, netlist, proof.counterexample);
    const cares = specification.cares.with(19, network.aig.andAll(row) ^ 1);
    expect(await prove({ ...specification, cares }, netlist)).toEqual({ status: 'proved' });
  });

  test('with its factors swapped is undecided when the budget ends', async () => {
    expect(await prove(specification, product(20, true), new Budget({ work: 2e7 }))).toEqual({ status: 'undecided' });
  });
});

test('two orders of a wide parity are proved equal', async () => {
  const parity = (seed) => {
    const aig = new Aig(64);
    return { aig, outputs: [new Random(seed).shuffle(inputsOf(aig)).reduce((sum, input) => aig.xor(sum, input))] };
  };
  expect(await prove(fullySpecified(parity(1)), parity(2))).toEqual({ status: 'proved' });
});

describe("shares of don't cares", () => {
  test('are counted on few inputs', () => {
    for (const seed of range(20)) {
      const circuit = randomCircuit(seed, { inputs: 1 + (seed % 9) });
      const shares = columnsOf(circuit).map((column) => ({
        share: column.replace(/[01]/g, '').length / column.length,
        exact: true,
      }));
      expect(dontCareShares(circuit)).toEqual(shares);
    }
  });

  test('are counted on many inputs where a BDD fits', () => {
    const aig = new Aig(60);
    const cares = [aig.orAll(inputsOf(aig, 0, 40)), TRUE];
    expect(dontCareShares({ aig, values: cares, cares }).map(({ share, exact }) => exact && share)).toEqual([
      2 ** -40,
      0,
    ]);
  });

  test('are else estimated, and marked so', () => {
    const { aig, outputs } = product(20);
    const [{ share, exact }] = dontCareShares({ aig, values: [TRUE], cares: [outputs[19]] }, new Budget({ work: 1e5 }));
    expect([exact, Math.round(20 * share)]).toEqual([false, 10]);
  });
});

test("a cone's BDD proves what SAT finds hard, refutes what is wrong, and is given up on multipliers", () => {
  const aig = new Aig(40);
  const inputs = range(40).map((input) => aig.input(input));
  const parity = (literals) => literals.reduce((sum, literal) => aig.xor(sum, literal));
  const [plain, shuffled] = [parity(inputs), parity(new Random(1).shuffle([...inputs]))];
  const bdds = new ConeBdds(aig, new Budget());
  expect(bdds.refute(aig.xor(plain, shuffled))).toBe('proved');
  expect(bdds.refute(aig.xor(plain, aig.xor(shuffled, aig.andAll(inputs)))).toSorted((a, b) => a - b)).toEqual(inputs);

  const budget = new Budget();
  const hard = product(16);
  const hopeless = new ConeBdds(hard.aig, budget);
  for (const output of hard.outputs.slice(15, 25)) expect(hopeless.refute(output)).toBeUndefined();
  expect(budget.spent).toBeLessThan(3e6);
});
