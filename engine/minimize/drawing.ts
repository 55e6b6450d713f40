import { type Bdd, type Edge, type Isf, ONE, ZERO } from '../bdd/bdd.ts';
import type { Circuit } from '../network/circuit.ts';
import { logicInputNames } from '../network/ports.ts';
import { InputError, LimitError } from '../support/errors.ts';
import { buildForComparison, type ComparisonOptions, coversByHeuristic } from './compare.ts';
import { BEST, HEURISTICS, MATCHING_HEURISTICS } from './heuristics.ts';
import { lowerBound } from './lower-bound.ts';
import { setsOf } from './sets.ts';

interface DiagramNode {
  id: number;
  /** One node of kind `more` stands for all that was cut off. */
  kind: 'variable' | 'one' | 'zero' | 'dontCare' | 'more';
  label: string;
  /** A position in `Diagram.levels`; terminals are one past its end. */
  level: number;
}

export interface Diagram {
  /** All nodes, drawn or not. */
  size: number;
  truncated: boolean;
  /** The variable of each row, top first. */
  levels: string[];
  root: { to: number; complemented: boolean };
  nodes: DiagramNode[];
  edges: { from: number; to: number; branch: 'then' | 'else'; complemented: boolean }[];
}

interface DrawingOptions extends ComparisonOptions {
  heuristic?: string;
  /** The most variable nodes to draw. Those nearest the root are kept. */
  maxNodes?: number;
}

interface MinimizationDrawing {
  heuristic: string;
  /** All inputs' names, top first. */
  order: string[];
  lowerBound: number;
  /** The function as the file lists it, drawn as `after` is. */
  listed: Diagram;
  /** The specification, with terminals for 0, 1 and don't care, and no complement edges. */
  before: Diagram;
  /** The cover, with the one terminal 1. Only else edges and the root are complemented. */
  after: Diagram;
}

/** An output's BDD before and after a heuristic, in the order of `minimizationReport`. Throws `LimitError`. */
export function drawMinimization(circuit: Circuit, output: number, options: DrawingOptions = {}): MinimizationDrawing {
  const { heuristic = BEST, maxNodes = 200 } = options;
  if (!HEURISTICS.some(({ name }) => name === heuristic)) {
    throw new InputError(
      `unknown heuristic '${heuristic}'; choose from ${HEURISTICS.map(({ name }) => name).join(', ')}`,
    );
  }
  if (circuit.values[output] === undefined) throw new InputError(`the circuit has no output ${output}`);
  const { bdd, outputs } = buildForComparison(circuit, options);
  const isf = outputs[output];
  const chosen = MATCHING_HEURISTICS.find(({ name }) => name === heuristic);
  const covers = chosen?.cover(bdd, [isf]) ?? coversByHeuristic(bdd, [isf]).get(BEST) ?? [isf.value];
  const inputNames = logicInputNames(circuit.ports);
  const names = bdd.order.map((variable) => inputNames[variable]);
  return {
    heuristic,
    order: names,
    listed: diagramOf(coverGraph(bdd, isf.value), names, maxNodes),
    before: diagramOf(ternaryGraph(bdd, isf), names, maxNodes),
    after: diagramOf(coverGraph(bdd, covers[0]), names, maxNodes),
    lowerBound: lowerBound(bdd, isf),
  };
}

/** Twice a vertex's position, plus one for a complement. */
type DrawnEdge = number;
type Terminal = 'one' | 'zero' | 'dontCare';
type Vertex = Terminal | { level: number; low: DrawnEdge; high: DrawnEdge };

interface Graph {
  vertices: Vertex[];
  root: DrawnEdge;
}

function ternaryGraph(bdd: Bdd, isf: Isf): Graph {
  const vertices: Vertex[] = [];
  const links = new Map<string, DrawnEdge>();
  const linkTo = (on: Edge, off: Edge): DrawnEdge => {
    const key = `${on} ${off}`;
    const known = links.get(key);
    if (known !== undefined) return known;
    if (links.size >= bdd.nodeLimit) throw new LimitError('the diagram is too large to draw');
    const level = Math.min(bdd.level(on), bdd.level(off));
    let vertex: Vertex = on === ONE ? 'one' : off === ONE ? 'zero' : 'dontCare';
    if (on > ONE || off > ONE) {
      const low = linkTo(bdd.lowAt(on, level), bdd.lowAt(off, level));
      vertex = { level, low, high: linkTo(bdd.highAt(on, level), bdd.highAt(off, level)) };
    }
    links.set(key, 2 * vertices.length);
    return 2 * (vertices.push(vertex) - 1);
  };
  const { on, off } = setsOf(bdd, isf);
  return { vertices, root: linkTo(on, off) };
}

/** Turns the package's convention (terminal 0, plain else edges) into the papers' (terminal 1, plain then edges). */
function coverGraph(bdd: Bdd, root: Edge): Graph {
  const vertices: Vertex[] = ['one'];
  const links = new Map<Edge, DrawnEdge>([[ZERO, 1]]);
  const linkTo = (f: Edge): DrawnEdge => (links.get(f & ~1) ?? 0) ^ (f & 1);
  for (const f of bdd.reachable([root])) {
    const flip = linkTo(bdd.high(f)) & 1;
    links.set(f, 2 * vertices.length + flip);
    vertices.push({ level: bdd.level(f), low: linkTo(bdd.low(f)) ^ flip, high: linkTo(bdd.high(f)) ^ flip });
  }
  return { vertices, root: linkTo(root) };
}

const TERMINAL_LABELS: Record<Terminal, string> = { one: '1', zero: '0', dontCare: '–' };

function diagramOf({ vertices, root }: Graph, names: readonly string[], maxNodes: number): Diagram {
  const inner = vertices.flatMap((vertex, id) => (typeof vertex === 'string' ? [] : [{ ...vertex, id }]));
  const drawn = inner.sort((a, b) => a.level - b.level).slice(0, maxNodes);
  const levels = [...new Set(drawn.map(({ level }) => level))];
  const nodes = new Map<number, DiagramNode>();
  for (const { id, level } of drawn)
    nodes.set(id, { id, kind: 'variable', label: names[level], level: levels.indexOf(level) });
  const follow = (link: DrawnEdge): Diagram['root'] => {
    const vertex = vertices[link >> 1];
    const level = levels.length;
    let id = link >> 1;
    if (typeof vertex === 'string') nodes.set(id, { id, kind: vertex, label: TERMINAL_LABELS[vertex], level });
    else if (!nodes.has(id)) {
      id = vertices.length;
      nodes.set(id, { id, kind: 'more', label: `${inner.length - drawn.length} more`, level });
    }
    return { to: id, complemented: (link & 1) === 1 };
  };
  const edges = drawn.flatMap(({ id, low, high }): Diagram['edges'] => [
    { from: id, branch: 'then', ...follow(high) },
    { from: id, branch: 'else', ...follow(low) },
  ]);
  return {
    size: vertices.length,
    truncated: drawn.length < inner.length,
    levels: levels.map((level) => names[level]),
    root: follow(root),
    nodes: [...nodes.values()],
    edges,
  };
}
