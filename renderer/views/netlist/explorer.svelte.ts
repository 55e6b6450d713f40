/* eslint-disable svelte/prefer-svelte-reactivity -- these sets and maps are derived whole and never changed */
import type { NetlistView } from '../../api/types.ts';
import type { Drawing } from '../../graph/drawing.ts';
import type { Mark } from '../../graph/stylesheet.ts';
import { cone, criticalPath } from '../../logic/cones.ts';
import { netlistDrawing } from '../../logic/netlist-drawing.ts';
import { NetlistGraph, type Node } from '../../logic/netlist-graph.ts';

/** A netlist with more nodes or wires than these opens on a cone. */
const OPENS_WHOLE = { nodes: 320, wires: 900 };
/** No drawing has more nodes than this. */
const MOST_DRAWN = 1000;
const FIRST_CONE = 32;
const FIRST_PATH = 10;
const MOST_NEIGHBOURS = 40;

type TraceKind = 'critical' | 'fanins' | 'fanouts';

/** A part of the netlist: the first `drawn` of its nodes, and those that the user has added. */
interface Scope {
  title: string;
  nodes: Node[];
  drawn: number;
  added: Node[];
}

/** What is drawn, selected, traced and simulated of one netlist. */
export class Explorer {
  readonly graph: NetlistGraph;
  /** Undefined while the whole netlist is drawn. */
  scope = $state.raw<Scope>();
  selected = $state<Node>();
  revealed = $state.raw<{ id: Node }>();
  trace = $state<TraceKind>();
  /** Undefined while values are not shown. */
  inputs = $state.raw<Uint8Array>();

  readonly values = $derived.by(() => this.inputs && this.graph.simulate(this.inputs));
  readonly #traced = $derived.by(() => this.#traceNodes());
  /** Each traced node's place in the trace. */
  readonly #places = $derived(this.#traced && new Map(this.#traced.map((node, place) => [node, place])));
  readonly drawn: ReadonlySet<Node> = $derived.by(() => {
    const { scope } = this;
    return new Set(scope ? [...scope.nodes.slice(0, scope.drawn), ...scope.added] : new Array(this.graph.size).keys());
  });
  readonly drawing: Drawing = $derived.by(() => netlistDrawing(this.graph, this.drawn));

  constructor(view: NetlistView) {
    this.graph = new NetlistGraph(view);
    const [deepest] = criticalPath(this.graph);
    const large = this.graph.size > OPENS_WHOLE.nodes || view.fanins.length > OPENS_WHOLE.wires;
    if (large) this.#drawCone(deepest ?? 0, 'fanins');
  }

  get canDrawAll(): boolean {
    return this.graph.size <= MOST_DRAWN;
  }

  get canDrawMore(): boolean {
    return !!this.scope && this.scope.drawn < this.scope.nodes.length && this.drawn.size < MOST_DRAWN;
  }

  get canIsolate(): boolean {
    const { trace, scope, selected } = this;
    return trace === 'critical' ? !scope : !!trace && selected !== undefined && scope?.nodes[0] !== selected;
  }

  drawMore(): void {
    if (this.scope) this.scope = { ...this.scope, drawn: Math.min(MOST_DRAWN, 2 * this.scope.drawn) };
  }

  /** Selects a node and brings it into view, drawing its cone if it is not in the drawing. */
  goTo(node: Node): void {
    if (!this.drawn.has(node)) this.#drawCone(node, this.graph.fanins(node).length ? 'fanins' : 'fanouts');
    this.selected = node;
    this.revealed = { id: node };
  }

  /** As `goTo`, for a neighbour of the selection, which joins the drawing instead of replacing it. */
  step(node: Node): void {
    this.#add([node]);
    this.goTo(node);
  }

  /** Adds the node's fan-ins to the drawing, or its fan-outs if those are there. */
  expand(node: Node): void {
    const hidden = (nodes: Node[]): Node[] => nodes.filter((other) => !this.drawn.has(other));
    const fanins = hidden(this.graph.fanins(node));
    this.#add(fanins.length ? fanins : hidden(this.graph.fanouts(node)).slice(0, MOST_NEIGHBOURS));
    this.goTo(node);
  }

  /** Marks a trace in a whole drawing. In a part, the trace becomes the drawing. */
  toggleTrace(kind: TraceKind): void {
    this.trace = this.trace === kind ? undefined : kind;
    if (this.scope) this.isolate();
  }

  isolate(): void {
    const { trace, selected } = this;
    if (trace === 'critical')
      this.scope = { title: 'Critical path', nodes: criticalPath(this.graph), drawn: FIRST_PATH, added: [] };
    else if (trace && selected !== undefined) this.#drawCone(selected, trace);
  }

  toggleValues(): void {
    this.inputs = this.inputs ? undefined : new Uint8Array(this.graph.firstCell);
  }

  toggleInput(input: Node): void {
    this.inputs = this.inputs?.with(input, this.inputs[input] ^ 1);
  }

  /** A double click, or Enter. */
  readonly activate = (node: Node): void => {
    if (this.inputs && node < this.graph.firstCell) this.toggleInput(node);
    else this.expand(node);
  };

  readonly nodeMark = (node: Node): Mark[] => {
    const marks: Mark[] = this.values ? [this.values[node] ? 'high' : 'low'] : [];
    if (this.#places && !this.#places.has(node)) marks.push('dim');
    else if (this.trace === 'critical') marks.push('critical');
    return marks;
  };

  readonly edgeMark = (source: Node, target: Node): Mark[] => {
    const [from, to] = [this.#places?.get(source), this.#places?.get(target)];
    if (this.trace === 'critical') return [to !== undefined && from === to + 1 ? 'critical' : 'dim'];
    if (this.#places && (from === undefined || to === undefined)) return ['dim'];
    if (this.values) return this.values[source] ? ['high'] : [];
    return this.#places || source === this.selected || target === this.selected ? ['lit'] : [];
  };

  #traceNodes(): Node[] | undefined {
    if (this.trace === 'critical') return criticalPath(this.graph);
    return this.trace && this.selected !== undefined ? cone(this.graph, this.selected, this.trace) : undefined;
  }

  #drawCone(root: Node, direction: 'fanins' | 'fanouts'): void {
    const title = `${direction === 'fanins' ? 'Fan-in' : 'Fan-out'} cone of ${this.graph.name(root)}`;
    this.scope = { title, nodes: cone(this.graph, root, direction), drawn: FIRST_CONE, added: [] };
    if (this.trace !== direction) this.trace = undefined;
    this.revealed = undefined;
  }

  #add(nodes: Node[]): void {
    const fresh = nodes.filter((node) => !this.drawn.has(node));
    if (this.scope && fresh.length && this.drawn.size < MOST_DRAWN)
      this.scope = { ...this.scope, added: [...this.scope.added, ...fresh] };
  }
}
