import { withPlainLatches } from '../formats/latches.ts';
import { quoted } from '../support/text.ts';
import { Aig, type AigNetwork, copyCones, type Literal, TRUE } from '../network/aig.ts';
import type { Circuit, Specification } from '../network/circuit.ts';
import { type Latch, logicInputNames, netsReadByHardCells, type Ports, type Recoding } from '../network/ports.ts';
import { decoded, encoded, encodedState, resetCode, startCode } from '../network/state-codes.ts';
import { timingKey } from '../network/state-relation.ts';
import { range } from '../support/arrays.ts';

/** Whether a register's codes pair off, and have a bit for each of its latches. */
function isOneToOne({ source, netlist }: Recoding): boolean {
  return [source, netlist].every(
    ({ latches, codes }) =>
      new Set(codes).size === codes.length &&
      codes.length === source.codes.length &&
      codes.every((code) => /^[01]+$/.test(code) && code.length === latches.length),
  );
}

/** Why some recodings cannot be right, whatever the logic is. */
export function recodingFault(ports: Ports, recodings: readonly Recoding[]): string | undefined {
  const unclaimed = new Map(ports.latches.map((latch) => [latch.name, latch]));
  const taken = new Set(logicInputNames(ports));
  const readDirectly = new Set([
    ...ports.latches.flatMap(({ clock, reset }) => [clock, reset?.asynchronous && reset.net]),
    ...netsReadByHardCells(ports),
  ]);
  for (const recoding of recodings) {
    const { latches: names, codes } = recoding.source;
    const latches = names.flatMap((name) => {
      const latch = unclaimed.get(name);
      return latch && unclaimed.delete(name) ? [latch] : [];
    });
    const faults = (): Record<string, boolean | undefined> => ({
      'has codes that do not pair off': !isOneToOne(recoding),
      'gets a name that is taken': recoding.netlist.latches.some((name) => taken.size === taken.add(name).size),
      'is a clock, a reset or on a pin of a hard cell': names.some((name) => readDirectly.has(name)),
      'has no single clock edge and reset':
        new Set(latches.map(timingKey)).size > 1 || !['rising', 'falling'].includes(latches[0].trigger ?? 'rising'),
      'has no code for its initial state': !codes.includes(startCode(latches)),
      'has no code for its reset state': latches[0].reset?.asynchronous && !codes.includes(resetCode(latches)),
    });
    const isKnown = names.length > 0 && latches.length === names.length;
    const fault = isKnown ? Object.entries(faults()).find(([, holds]) => holds)?.[0] : 'is not in the specification';
    if (fault) return `the recoded register ${quoted(recoding.name)} ${fault}`;
  }
  return undefined;
}

/** The ports with the latches of the netlist's codes first, in place of the source's. They have no synchronous controls. */
export function withRecodedLatches(ports: Ports, recoded: readonly Recoding[]): Ports {
  const byName = new Map(ports.latches.map((latch) => [latch.name, latch]));
  const fresh = recoded.flatMap(({ source, netlist }) => {
    const old = source.latches.map((name) => byName.get(name) as Latch);
    const [{ clock, trigger, reset }] = old;
    const isOne = (code: string, at: number): boolean => netlist.codes[source.codes.indexOf(code)][at] === '1';
    return netlist.latches.map((name, at): Latch => ({
      name,
      initial: isOne(startCode(old), at) ? 'one' : 'zero',
      ...(clock !== undefined && { clock }),
      ...(trigger && { trigger }),
      ...(reset?.asynchronous && { reset: { ...reset, value: isOne(resetCode(old), at) } }),
    }));
  });
  const gone = new Set(recoded.flatMap(({ source }) => source.latches));
  const latches = [...fresh, ...ports.latches.filter(({ name }) => !gone.has(name))];
  return { ...ports, latches, recoded: [...recoded] };
}

/**
 * A circuit that stores a netlist's codes: it turns them into its own, and its listed next states back into them. That
 * is the same machine if it never leaves the states that have a code, which is what `closure` asks.
 */
export function withRecodedStates(
  original: Circuit,
  recoded: readonly Recoding[],
): { circuit: Circuit; closure: Specification } {
  const source = withPlainLatches(original);
  const ports = withRecodedLatches(source.ports, recoded);
  const names = logicInputNames(ports);
  const aig = new Aig(names.length, source.aig.andCount);
  const literals = new Map(names.map((name, input) => [name, aig.input(input)]));
  const bitsOf = (latches: readonly string[], from: Map<string, Literal>): Literal[] =>
    latches.map((name) => from.get(name) as Literal);
  const hasCodes = aig.andAll(
    recoded.map(({ source, netlist }) => {
      const states = decoded(aig, bitsOf(netlist.latches, literals), netlist.codes);
      encoded(aig, states, source.codes).forEach((bit, at) => literals.set(source.latches[at], bit));
      return aig.orAll(states);
    }),
  );
  const inputs = bitsOf(logicInputNames(source.ports), literals);
  const [values, cares] = [source.values, source.cares].map((roots) => copyCones(source.aig, roots, aig, inputs));
  const [first, end] = [ports.outputs.length, ports.outputs.length + source.ports.latches.length];
  const [nexts, nextCares] = [values, cares].map(
    (roots) => new Map(source.ports.latches.map(({ name }, at) => [name, roots[first + at]])),
  );
  const stays = recoded.map(({ source, netlist }) => {
    const states = decoded(aig, bitsOf(source.latches, nexts), source.codes);
    encoded(aig, states, netlist.codes).forEach((bit, at) => nexts.set(netlist.latches[at], bit));
    return aig.orAll(states);
  });
  const reordered = (roots: Literal[], ofLatches: Map<string, Literal>): Literal[] => [
    ...roots.slice(0, first),
    ...ports.latches.map(({ name }) => ofLatches.get(name) ?? TRUE),
    ...roots.slice(end),
  ];
  return {
    circuit: {
      ports,
      aig,
      values: reordered(values, nexts),
      cares: reordered(cares, nextCares).map((care) => aig.and(care, hasCodes)),
    },
    closure: { aig, values: stays, cares: stays.map(() => hasCodes) },
  };
}

/**
 * The logic's inputs as functions of free variables, such that each recoded register always holds one of its codes.
 * Under these, a netlist's signals equal the source's outright, so sweeping can merge them.
 */
export function codedInputs(ports: Ports): AigNetwork | undefined {
  if (!ports.recoded) return undefined;
  const positions = new Map(logicInputNames(ports).map((name, input) => [name, input]));
  const aig = new Aig(positions.size);
  const outputs = range(aig.inputCount).map((input) => aig.input(input));
  for (const { latches, codes } of ports.recoded.map(({ netlist }) => netlist)) {
    const inputs = latches.map((name) => positions.get(name) as number);
    const variables = inputs.map((input) => aig.input(input));
    encodedState(aig, variables, codes).forEach((bit, at) => (outputs[inputs[at]] = bit));
  }
  return { aig, outputs };
}
