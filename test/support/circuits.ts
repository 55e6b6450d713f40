import { Aig, TRUE } from '../../engine/network/aig.ts';
import { range } from '../../engine/support/arrays.ts';
import { Random } from '../../engine/support/random.ts';

/** A seeded random circuit. Unless `dontCares` is false, most outputs have a care set of their own. */
export function randomCircuit(seed, { inputs = 6, outputs = 3, gates = 40, dontCares = true } = {}) {
  const random = new Random(seed);
  const aig = new Aig(inputs);
  const pool = range(inputs).map((index) => aig.input(index));
  const any = () => random.pick(pool) ^ random.below(2);
  const late = () => pool[pool.length - 1 - random.below(Math.ceil(pool.length / 3))] ^ random.below(2);
  for (let gate = 0; gate < gates; gate++) {
    const kind = random.below(4);
    pool.push(
      kind === 0 ? aig.xor(late(), any()) : kind === 1 ? aig.mux(any(), late(), any()) : aig.and(late(), any()),
    );
  }
  const values = range(outputs).map(late);
  const cares = values.map(() => (dontCares && random.chance(0.8) ? aig.or(any(), aig.and(any(), any())) : TRUE));
  return { aig, values, cares, ports: plainPorts(inputs, outputs) };
}

export function plainPorts(inputs, outputs) {
  const names = (prefix, count) => range(count).map((index) => `${prefix}${index}`);
  return { name: 'test', inputs: names('x', inputs), outputs: names('y', outputs), latches: [], controls: [] };
}

/** The bits of a row's number, lowest first. */
export function rowBits(row, count) {
  return range(count).map((bit) => ((row >> bit) & 1) === 1);
}

/** Evaluates one row gate by gate, sharing no code with the engine's simulators. */
export function evaluateAig(aig, literals, inputs) {
  const values = [false, ...inputs];
  const valueOf = (literal) => values[literal >> 1] !== ((literal & 1) === 1);
  for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
    values.push(valueOf(aig.fanin0[node]) && valueOf(aig.fanin1[node]));
  }
  return literals.map(valueOf);
}

/** The outputs of a netlist or an AIG network on one row. */
export function evaluate(logic, inputs) {
  if ('aig' in logic) return evaluateAig(logic.aig, logic.outputs, inputs);
  const values = [...inputs];
  for (const { fanins, table } of logic.cells) {
    const row = fanins.reduce((sum, fanin, pin) => sum + (values[fanin] ? 2 ** pin : 0), 0);
    values.push(((table >> BigInt(row)) & 1n) === 1n);
  }
  return logic.outputs.map((output) => values[output]);
}

/** By brute force, the first row and output on which a netlist or an AIG network breaks a specification. */
export function firstMismatch({ aig, values, cares }, logic) {
  for (let row = 0; row < 2 ** aig.inputCount; row++) {
    const inputs = rowBits(row, aig.inputCount);
    const wanted = evaluateAig(aig, [...values, ...cares], inputs);
    const got = evaluate(logic, inputs);
    const output = values.findIndex((_, index) => wanted[values.length + index] && wanted[index] !== got[index]);
    if (output >= 0) return { row, output };
  }
  return undefined;
}
