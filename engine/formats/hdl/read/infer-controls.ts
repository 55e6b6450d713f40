import { type Aig, FALSE, type Literal, TRUE } from '../../../network/aig.ts';
import { known } from '../../../network/ternary.ts';
import { CircuitSolver } from '../../../sat/circuit-solver.ts';
import { Budget } from '../../../support/budget.ts';
import { type Gate, type Net, ONE, type Register, UNKNOWN, ZERO } from '../../../word/gates/gates.ts';
import { severalOf } from '../../../word/gates/ternary.ts';

/** The listed logic of a design. */
interface Logic {
  aig: Aig;
  gates: ReadonlyMap<Net, Gate>;
  valueOf: (net: Net) => Literal;
  careOf: (net: Net) => Literal;
}

/** A next state as `reset ? value : enable ? data : state`. */
interface Split {
  data: Literal;
  enable?: Literal;
  reset?: { active: Literal; value: boolean };
}

interface ResetCandidate {
  active: Literal;
  value: boolean;
  /** What the register loads otherwise. */
  rest: Net;
}

interface Load {
  active: Literal;
  data: Literal;
  /** Where several items of a `case` on the way match. A `$pmux` promises that they never do. */
  overlap: Literal;
}

/** A control that needs logic of its own pays only where it takes a multiplexer from so many flip-flops. */
const FEWEST_SHARERS = 4;

/** How many `if`s and `case`s deep a control is looked for. */
const DEEPEST_BRANCH = 32;

const CONFLICTS = 2000;

/** The net whose value another has by way of wires, and of branches whose other side is x. */
function origin(gates: Logic['gates'], net: Net): Net {
  for (let gate = gates.get(net); gate; gate = gates.get(net)) {
    const known = gate.kind === 'mux' ? gate.inputs.slice(0, 2).filter((input) => input !== UNKNOWN) : gate.inputs;
    if ((gate.kind !== 'wire' && gate.kind !== 'mux') || known.length !== 1) break;
    [net] = known;
  }
  return net;
}

/** The branches to one constant that come before all else, longest chain first. */
function resetCandidates({ aig, gates, valueOf }: Logic, data: Net): ResetCandidate[] {
  const found: ResetCandidate[] = [];
  for (let gate = gates.get(origin(gates, data)); gate?.kind === 'mux' && found.length < DEEPEST_BRANCH;) {
    const [whenZero, whenOne, select] = gate.inputs.map((net) => origin(gates, net));
    const wanted = found.length === 0 ? [ZERO, ONE] : [found[0].value ? ONE : ZERO];
    const onOne = wanted.includes(whenOne);
    if (!onOne && !wanted.includes(whenZero)) break;
    const active = aig.or(found[0]?.active ?? FALSE, valueOf(select) ^ Number(!onOne));
    found.unshift({ active, value: (onOne ? whenOne : whenZero) === ONE, rest: onOne ? whenZero : whenOne });
    gate = gates.get(found[0].rest);
  }
  return found;
}

/**
 * The nets that several registers may load. A register's state often comes back to it over such a bus. That is no enable
 * worth having, since the register would need a copy of the bus's multiplexers without its own branch.
 */
function busesIn(gates: Logic['gates'], registers: readonly Register[]): Set<Net> {
  const [loaders, buses] = [new Map<Net, Register>(), new Set<Net>()];
  const note = (net: Net, loader: Register, isBus = false): void => {
    if (isBus || (loaders.get(net) ?? loader) !== loader) buses.add(net);
    loaders.set(net, loader);
  };
  for (const register of registers) note(register.data, register);
  for (const [net, gate] of [...gates].reverse()) {
    const loader = loaders.get(net);
    if (loader) for (const branch of branchesOf(gate)) note(branch, loader, buses.has(net));
  }
  return buses;
}

/** The inputs whose value a gate passes on. */
function branchesOf({ kind, inputs }: Gate): Net[] {
  if (kind === 'select') return inputs.filter((_, at) => at % 2 === 0);
  return kind === 'wire' ? inputs : kind === 'mux' ? inputs.slice(0, 2) : [];
}

/** When a net is not just the state fed back through at most `depth` branches, and what it is then. */
function loadOf(logic: Logic, root: Net, state: Net, depth: number, buses: ReadonlySet<Net>): Load {
  const { aig, gates, valueOf } = logic;
  const memo = new Map<Net, Load>();
  const walk = (branch: Net, left: number): Load => {
    const net = origin(gates, branch);
    if (net === state) return { active: FALSE, data: FALSE, overlap: FALSE };
    const gate = gates.get(net);
    const always = { active: TRUE, data: valueOf(net), overlap: FALSE };
    if (left === 0 || buses.has(net) || (gate?.kind !== 'mux' && gate?.kind !== 'select')) return always;
    let load = memo.get(net);
    if (load) return load;
    const [fallback, ...rest] = gate.kind === 'mux' ? [gate.inputs[0], gate.inputs[2], gate.inputs[1]] : gate.inputs;
    const conditions = rest.filter((_, at) => at % 2 === 0).map(valueOf);
    const branches = [...rest.filter((_, at) => at % 2 === 1), fallback].map((one) => walk(one, left - 1));
    load = branches.every(({ active }) => active === TRUE) ? always : merged(aig, conditions, branches);
    memo.set(net, load);
    return load;
  };
  return walk(root, depth);
}

/** The last branch is taken where no condition holds. */
function merged(aig: Aig, conditions: Literal[], branches: Load[]): Load {
  const taken = [...conditions, aig.orAll(conditions) ^ 1];
  const loading = branches.flatMap((load, at) => (load.active === FALSE ? [] : [{ ...load, taken: taken[at] }]));
  const sum = (term: (load: Load) => Literal): Literal =>
    aig.orAll(loading.map((load) => aig.and(load.taken, term(load))));
  return {
    active: sum(({ active }) => active),
    data: loading.length === 1 ? loading[0].data : sum(({ data }) => data),
    overlap: aig.orAll([severalOf(aig, conditions.map(known)), ...branches.map(({ overlap }) => overlap)]),
  };
}

/** For each register, the first of its candidates that is free or that enough others have too. */
function worthwhile<Candidate extends { active: Literal }>(
  aig: Aig,
  lists: Candidate[][],
  fewestSharers: number,
): (Candidate | undefined)[] {
  const sharers = new Map<Literal, number>();
  for (const list of lists) {
    for (const active of new Set(list.map((one) => one.active))) sharers.set(active, (sharers.get(active) ?? 0) + 1);
  }
  const pays = ({ active }: Candidate): boolean =>
    active > TRUE && (!aig.isAnd(active >> 1) || (sharers.get(active) ?? 0) >= fewestSharers);
  return lists.map((list) => list.find(pays));
}

/**
 * Finds the enables and synchronous resets in the branches before each flip-flop's data, and proves them. Where mapping
 * `decidesPins` later, it is given every enable, and the resets have been found on whole words.
 */
export function inferControls(logic: Logic, registers: readonly Register[], decidesPins: boolean): Split[] {
  const { aig, valueOf, careOf } = logic;
  const isEdge = ({ trigger }: Register): boolean => trigger === 'rising' || trigger === 'falling';
  const isOpen = (register: Register): boolean =>
    isEdge(register) && (decidesPins || (!register.enable && register.reset?.asynchronous !== false));
  const resets = worthwhile(
    aig,
    registers.map((register) =>
      isOpen(register) && !register.reset && !register.enable ? resetCandidates(logic, register.data) : [],
    ),
    FEWEST_SHARERS,
  );
  const rests = registers.map(({ data }, index) => resets[index]?.rest ?? data);
  const buses = busesIn(logic.gates, registers);
  const depths = decidesPins ? [DEEPEST_BRANCH] : [DEEPEST_BRANCH, 1];
  const loads = worthwhile(
    aig,
    registers.map((register, index) =>
      isOpen(register) ? depths.map((depth) => loadOf(logic, rests[index], register.state, depth, buses)) : [],
    ),
    decidesPins ? 1 : FEWEST_SHARERS,
  );
  const splits = registers.map(({ state, data: next }, index) => {
    const [load, reset] = [loads[index], resets[index]];
    const data = load?.data ?? valueOf(rests[index]);
    const loaded = load ? aig.mux(load.active, data, valueOf(state)) : data;
    const joined = reset ? aig.mux(reset.active, Number(reset.value), loaded) : loaded;
    return {
      data,
      enable: load?.active,
      reset,
      fault: aig.andAll([careOf(next), (load?.overlap ?? FALSE) ^ 1, aig.xor(joined, valueOf(next))]),
    };
  });
  let solver: CircuitSolver | undefined;
  const isNever = (literal: Literal): boolean =>
    literal === FALSE ||
    (solver ??= new CircuitSolver(aig)).solve(literal, CONFLICTS, new Budget()) === 'unsatisfiable';
  return splits.map(({ fault, ...split }, index) =>
    isNever(fault) ? split : { data: valueOf(registers[index].data) },
  );
}
