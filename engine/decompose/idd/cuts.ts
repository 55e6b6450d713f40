import { type Edge, ONE, ZERO } from '../../bdd/bdd.ts';
import { CLASH, FREE, type Idd } from './idd.ts';

/**
 * f as a gate on smaller functions, which any realisations of them satisfy: `first AND rest[0]`, likewise for OR and
 * XOR, or `first ? rest[1] : rest[0]`.
 */
export interface BddDecomposition {
  gate: 'and' | 'or' | 'xor' | 'mux';
  first: Edge;
  rest: Edge[];
}

/** The nodes and terminals at which f's paths arrive once they have passed the levels above some line. */
export interface IddCut {
  f: Edge;
  nodes: Edge[];
}

const WORK_PER_NODE = 12;

/** Every cut straight across the diagram, top first. */
export function* cutsOf(idd: Idd, f: Edge): Generator<IddCut> {
  let nodes = [f];
  const levels = idd.inputsOf(f).map((variable) => idd.levels[variable]);
  for (let index = 1; index < levels.length; index++) {
    const above = levels[index - 1];
    nodes = [...new Set(nodes.flatMap((node) => [idd.lowAt(node, above), idd.highAt(node, above)]))];
    idd.budget.charge(WORK_PER_NODE * nodes.length);
    yield { f, nodes };
  }
}

/** The part above the cut, with other functions in the place of the cut's nodes. */
export function replaced(idd: Idd, { f, nodes }: IddCut, replacement: (node: Edge) => Edge): Edge {
  const copies = new Map(nodes.map((node) => [node, replacement(node)]));
  const copy = (node: Edge): Edge => {
    const known = copies.get(node);
    if (known !== undefined) return known;
    const made = idd.node(idd.level(node), copy(idd.low(node)), copy(idd.high(node)));
    copies.set(node, made);
    return made;
  };
  const root = copy(f);
  idd.budget.charge(WORK_PER_NODE * copies.size);
  return root;
}

/** Theorem 5.4, on the 1-cut: the meet of its nodes, AND the part above with 1 in their place. */
export function conjunctive(idd: Idd, cut: IddCut): BddDecomposition | undefined {
  let common = FREE;
  for (const node of cut.nodes) {
    if (idd.takes(node, ONE)) common = idd.meet(common, node);
    if (common === CLASH) return undefined;
  }
  return { gate: 'and', first: common, rest: [replaced(idd, cut, (node) => (idd.takes(node, ONE) ? ONE : node))] };
}

/** Theorem 6.1: every node of the cut is realised by one function or by its complement. */
export function exclusive(idd: Idd, cut: IddCut): BddDecomposition | undefined {
  let common = FREE;
  const sides = new Map<Edge, Edge>();
  for (const node of mostBindingFirst(idd, cut)) {
    const plain = idd.meet(common, node);
    common = plain === CLASH ? idd.meet(common, idd.not(node)) : plain;
    if (common === CLASH) return undefined;
    sides.set(node, plain === CLASH ? ONE : ZERO);
  }
  return { gate: 'xor', first: common, rest: [replaced(idd, cut, (node) => sides.get(node) ?? FREE)] };
}

/** Corollary 6.3: the cut's nodes fall into two sets that each have a meet, and the part above selects. */
export function multiplexed(idd: Idd, cut: IddCut): BddDecomposition | undefined {
  const rest = [FREE, FREE];
  const sides = new Map<Edge, Edge>();
  for (const node of mostBindingFirst(idd, cut)) {
    const side = idd.meet(rest[ZERO], node) === CLASH ? ONE : ZERO;
    rest[side] = idd.meet(rest[side], node);
    if (rest[side] === CLASH) return undefined;
    sides.set(node, side);
  }
  return { gate: 'mux', first: replaced(idd, cut, (node) => sides.get(node) ?? FREE), rest };
}

/** Completely specified nodes leave no choice, so they are placed before those that do. */
function mostBindingFirst(idd: Idd, { nodes }: IddCut): Edge[] {
  const open = nodes.filter((node) => node !== FREE && idd.takes(node, FREE));
  return [...nodes.filter((node) => !idd.takes(node, FREE)), ...open];
}

/** Turns a conjunctive decomposition of f's complement into a disjunctive one of f. */
export function dual(idd: Idd, { first, rest }: BddDecomposition): BddDecomposition {
  return { gate: 'or', first: idd.not(first), rest: rest.map((part) => idd.not(part)) };
}
