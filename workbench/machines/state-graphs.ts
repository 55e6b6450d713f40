import { codesOf } from '../../engine/design/state-machines.ts';
import { controlNets, withPlainLatches } from '../../engine/formats/latches.ts';
import { irredundantCubes } from '../../engine/logic/isop.ts';
import { tableFromRows, tableToWords } from '../../engine/logic/table.ts';
import { Aig, copyCones, type Literal, TRUE } from '../../engine/network/aig.ts';
import type { Circuit } from '../../engine/network/circuit.ts';
import { GraphCopy } from '../../engine/network/cut-logic.ts';
import { logicInputNames, type Ports, registerOf } from '../../engine/network/ports.ts';
import { decoded } from '../../engine/network/state-codes.ts';
import { latchesReadBy, storedStates } from '../../engine/network/state-relation.ts';
import { namesOf } from '../../engine/origins/source-names.ts';
import { CircuitSolver } from '../../engine/sat/circuit-solver.ts';
import { groupBy, range } from '../../engine/support/arrays.ts';
import { Budget, WORK_PER_SECOND } from '../../engine/support/budget.ts';
import type { StateGraph } from '../api.ts';
import { Conditions, inputsRead } from './conditions.ts';
import type { StateNames } from './state-names.ts';

/** A register with more states than this is a counter or data, unless the run has recoded it. */
const MOST_STATES = 64;
const WORK = 2 * WORK_PER_SECOND;
/** Unused codes are listed as cubes for up to so many flip-flops, if it takes no more cubes than this. */
const [MOST_LISTED_BITS, MOST_CUBES] = [12, 16];

type Traversal = Pick<StateGraph, 'transitions' | 'resets' | 'initial'> & { codes: string[] };

/** The state machines of a source, with the codes that they have in a netlist with these ports. */
export function stateGraphs(circuit: Circuit, netlist: Ports, texts: StateNames): StateGraph[] {
  const { ports, aig, source } = circuit;
  const plain = withPlainLatches(circuit);
  const nets = new Map((source?.nets ?? []).filter(({ fanins }) => !fanins).map((net) => [net.literal, net]));
  const budget = new Budget({ work: WORK });
  // Latches are listed from the lowest bit on, and a code is written from the highest.
  const registers = groupBy(range(ports.latches.length).reverse(), (latch) => registerOf(ports.latches[latch].name));
  return [...registers].reverse().flatMap(([register, latches]): StateGraph[] => {
    const { file, line, instance = '' } = nets.get(aig.input(ports.inputs.length + latches[0])) ?? {};
    const names = latches.map((latch) => ports.latches[latch].name);
    const recoding = netlist.recoded?.find(({ source: own }) => own.latches.some((name) => names.includes(name)));
    const uses = texts.usesOf(register.replace(/^.*\./, ''), file, line);
    if (!recoding && (!uses.isDecoded || budget.exhausted)) return [];
    const found = traverse(
      circuit,
      plain,
      latches,
      instance,
      recoding ? Infinity : MOST_STATES,
      recoding ? new Budget() : budget,
    );
    if (!found) return [];
    const { codes, ...graph } = found;
    const { flipFlops, stored } = codesIn(netlist, names, recoding?.netlist.latches.toReversed() ?? names, codes);
    const isConstrained =
      netlist.relation &&
      latchesReadBy(netlist.relation, netlist.relation.invariants).some((name) => names.includes(name));
    return [
      {
        register,
        file,
        line,
        states: codes.map((code, state) => ({
          name: uses.names.get(BigInt(`0b${code}`)),
          source: code,
          netlist: stored?.[state],
        })),
        ...graph,
        flipFlops,
        isRecoded: recoding !== undefined,
        unused: stored && { ...unusedCodes(stored), areFree: recoding !== undefined || isConstrained === true },
      },
    ];
  });
}

/** Follows a register from its resets and from power-up. Undefined if it has many states, or forgets which it is in. */
function traverse(
  circuit: Circuit,
  plain: Circuit,
  latches: readonly number[],
  scope: string,
  most: number,
  budget: Budget,
): Traversal | undefined {
  const { ports, source } = circuit;
  const names = logicInputNames(ports);
  const aig = new Aig(names.length);
  const inputs = range(names.length).map((input) => aig.input(input));
  const nexts = copyCones(
    plain.aig,
    latches.map((latch) => plain.values[ports.outputs.length + latch]),
    aig,
  );
  const bits = latches.map((latch) => ports.inputs.length + latch);
  const read = inputsRead(aig, nexts);
  const cone = aig.nodeCount;
  /** The register's next state with some inputs fixed. */
  const nextWith = (fixed: ReadonlyMap<number, Literal>): Literal[] => {
    budget.spend(4 * cone);
    return copyCones(
      aig,
      nexts,
      aig,
      inputs.map((literal, input) => fixed.get(input) ?? literal),
    );
  };

  const own = latches.map((latch) => ports.latches[latch]);
  const [resets, idle] = [new Map<string, Literal[]>(), new Map<number, Literal>()];
  const { reset } = own[0];
  const cleared = own.map((latch) => Number(latch.reset?.value)).join('');
  if (reset?.asynchronous) resets.set(cleared, []);
  for (const input of read.filter((one) => !bits.includes(one))) {
    for (const value of [0, 1]) {
      const next = constantsUnder(aig, cone, nexts, input, value);
      if (next === undefined || idle.has(input)) continue;
      resets.set(next, [...(resets.get(next) ?? []), inputs[input] ^ (1 - value)]);
      idle.set(input, 1 - value);
    }
  }
  const hasStart = own.every(({ initial }) => initial === 'zero' || initial === 'one');
  const start = own.map(({ initial }) => Number(initial === 'one')).join('');
  const codes = [...new Set([...resets.keys(), ...(hasStart || resets.size === 0 ? [start] : [])])];

  const solver = new CircuitSolver(aig);
  const edges: { from: number; to: number; condition: Literal }[] = [];
  const futures = new Set<string>();
  for (const [from, code] of codes.entries()) {
    const next = nextWith(new Map([...idle, ...bits.map((input, at) => [input, Number(code[at])] as const)]));
    const successors = codesOf(aig, next, solver, budget);
    if (!successors || codes.length > most || budget.exhausted) return undefined;
    futures.add(next.join());
    decoded(aig, next, successors).forEach((condition, at) => {
      const to = codes.includes(successors[at]) ? codes.indexOf(successors[at]) : codes.push(successors[at]) - 1;
      edges.push({ from, to, condition });
    });
  }
  if (futures.size < 2) return undefined;
  // The named signals are copied last, so that they cost nothing where the register is no machine.
  const copy = new GraphCopy(circuit.aig, aig);
  inputs.forEach((literal, input) => copy.setInput(input, literal));
  const named = new Map<Literal, string>();
  for (const net of source?.nets ?? []) {
    const name = namesOf(net).find((one) => one.startsWith(scope) && !one.includes('.', scope.length + 1)) ?? net.name;
    if (name !== undefined && net.literal > TRUE && !named.has(copy.of(net.literal)))
      named.set(copy.of(net.literal), name);
  }
  const local = names.map((name, input) => named.get(inputs[input]) ?? name);
  const conditions = new Conditions(aig, local, named, source?.ascending ?? []);
  const written = (net: string, activeHigh: boolean): string =>
    `${activeHigh ? '' : '~'}${scope ? net.replace(`${scope}.`, '') : net}`;
  const signalsOf = (code: string, literals: readonly Literal[]): string[] => {
    const whole = literals.length > 1 ? disjunctionAmong(aig, [...named.keys()], literals) : undefined;
    const synchronous = (whole === undefined ? literals : [whole]).map((literal) =>
      named.has(literal) || named.has(literal ^ 1)
        ? written(named.get(literal) ?? named.get(literal ^ 1) ?? '', named.has(literal))
        : written(names[(literal >> 1) - 1], literal % 2 === 0),
    );
    const isCleared = reset?.asynchronous && code === cleared;
    return isCleared ? [written(resetName(circuit, reset.net), reset.activeHigh), ...synchronous] : synchronous;
  };
  return {
    codes,
    transitions: edges.map(({ from, to, condition }) => ({ from, to, condition: conditions.of(condition, scope) })),
    resets: [...resets].map(([code, literals]) => ({ to: codes.indexOf(code), signals: signalsOf(code, literals) })),
    initial: hasStart ? codes.indexOf(start) : undefined,
  };
}

/** One of some functions, or its complement, that is 1 just when any of some literals of inputs is. */
function disjunctionAmong(aig: Aig, functions: readonly Literal[], literals: readonly Literal[]): Literal | undefined {
  const given = (some: readonly Literal[], value: number): Literal[] => {
    const inputs = range(aig.inputCount).map((input) => aig.input(input));
    for (const literal of some) inputs[(literal >> 1) - 1] = value ^ (literal & 1);
    return inputs;
  };
  const idle = copyCones(aig, functions, aig, given(literals, 0));
  const candidates = functions.flatMap((literal, at) => (idle[at] <= TRUE ? [literal ^ idle[at]] : []));
  return candidates.find((one) =>
    literals.every((literal) => copyCones(aig, [one], aig, given([literal], 1))[0] === TRUE),
  );
}

/** The digits of some functions among the first nodes of a graph, if one input's value decides them all. */
function constantsUnder(
  { inputCount, fanin0, fanin1 }: Aig,
  nodes: number,
  functions: readonly Literal[],
  input: number,
  value: number,
): string | undefined {
  const UNKNOWN = 2;
  const values = new Uint8Array(nodes).fill(UNKNOWN, 1);
  const valueOf = (literal: Literal): number =>
    values[literal >> 1] === UNKNOWN ? UNKNOWN : values[literal >> 1] ^ (literal & 1);
  values[input + 1] = value;
  for (let node = inputCount + 1; node < nodes; node++) {
    const [a, b] = [valueOf(fanin0[node]), valueOf(fanin1[node])];
    values[node] = a === 0 || b === 0 ? 0 : Math.max(a, b);
  }
  const digits = functions.map(valueOf);
  return digits.includes(UNKNOWN) ? undefined : digits.join('');
}

/** The source's name for a net that resets latches, where logic makes that. */
function resetName({ ports, values, source }: Circuit, net: string): string {
  const place = controlNets(ports).get(net);
  const literal = place && 'output' in place ? values[place.output] : undefined;
  return source?.nets.find((one) => one.literal === literal && one.name !== undefined)?.name ?? net;
}

/** What those of some latches that a netlist has kept hold in each state. Another tool's netlist does not say. */
function codesIn(
  ports: Ports,
  register: readonly string[],
  latches: readonly string[],
  codes: readonly string[],
): { flipFlops: string[]; stored?: string[] } {
  const kept = new Map(ports.latches.map(({ name, inverted }) => [name, inverted ? `~${name}` : name]));
  const present = latches.filter((name) => kept.has(name));
  const isMoved = ports.removed?.some(({ name, reason }) => reason === 'moved' && latches.includes(name));
  if (present.length === 0 || isMoved) return { flipFlops: [] };
  const stored = codes.map((code) => {
    const states = storedStates(new Aig(0), ports, new Map(register.map((name, at) => [name, Number(code[at])])));
    return present.map((name) => states.get(name) ?? 'x').join('');
  });
  return {
    flipFlops: present.map((name) => kept.get(name) ?? name),
    stored: stored.some((code) => code.includes('x')) ? undefined : stored,
  };
}

function unusedCodes(codes: readonly string[]): { count: string; cubes?: string[] } {
  const [used, bits] = [new Set(codes.map((code) => BigInt(`0b${code}`))), codes[0].length];
  const count = ((1n << BigInt(bits)) - BigInt(used.size)).toLocaleString('en');
  if (bits > MOST_LISTED_BITS) return { count };
  const words = new Int32Array(Math.max(1, 2 ** (bits - 5)));
  tableToWords(
    tableFromRows(bits, (row) => !used.has(BigInt(row))),
    bits,
    words,
    0,
  );
  const cubes = irredundantCubes(words, bits, MOST_CUBES);
  return {
    count,
    cubes: cubes?.map((cube) =>
      range(bits)
        .map((bit) => '-10'[(cube >> (2 * (bits - 1 - bit))) & 3])
        .join(''),
    ),
  };
}
