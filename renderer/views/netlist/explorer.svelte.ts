/* eslint-disable svelte/prefer-svelte-reactivity -- these sets and maps are derived whole and never changed */
import type { Counterexample, NetlistModel, NetlistView, Origin, SourcePlace, TimingPath } from '../../api/types.ts';
import type { Mark } from '../../graph/stylesheet.ts';
import { cone, criticalPath } from '../../logic/cones.ts';
import { type Fold, Hierarchy } from '../../logic/hierarchy.ts';
import { type Connection, netlistDrawing, type Schematic } from '../../logic/netlist-drawing.ts';
import { NetlistGraph, type Node } from '../../logic/netlist-graph.ts';
import { endName, pathNodes } from '../../logic/paths.ts';
import { Simulator } from '../../logic/simulator.ts';

/** A netlist with more nodes or wires than these opens on its modules, or else on a cone. */
const OPENS_WHOLE = { nodes: 320, wires: 900 };
/** No drawing has more symbols than this. */
const MOST_DRAWN = 1000;
const FIRST_CONE = 32;
const MOST_NEIGHBOURS = 40;
/** A module's own logic stays in a box among the other modules, if it has more cells than this. */
const MOST_UNFOLDED = 40;
/** In a drawing of more nodes than this, LUTs show their pins only on request. */
const MOST_WITH_PINS = 48;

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
  readonly hierarchy: Hierarchy;
  /** Undefined while the whole netlist is drawn. */
  scope = $state.raw<Scope>();
  /** The ids of the modules' boxes that are folded. */
  folded = $state.raw<ReadonlySet<number>>(new Set());
  buses = $state(true);
  /** A node, or the id of a box. */
  selected = $state<number>();
  revealed = $state.raw<{ id: number }>();
  trace = $state<TraceKind>();
  /** The line that the source pane shows, where the user has asked for one. */
  place = $state.raw<SourcePlace>();
  /** Undefined while values are not shown, and new after each change to them. */
  moment = $state.raw<{ simulator: Simulator; model: NetlistModel }>();
  readonly #loadModel: () => Promise<NetlistModel>;
  #model: Promise<NetlistModel> | undefined;
  #pinLabels = $state<boolean>();
  /** What the `critical` trace marks, from its end back to its start. */
  #path = $state.raw<Node[]>([]);
  /** Absent for the deepest path. */
  pathTitle = $state<string>();

  readonly values = $derived.by(() => {
    const { moment } = this;
    return moment && this.graph.withNodeValues(moment.model.literals.map((literal) => moment.simulator.get(literal)));
  });
  readonly free = $derived.by(() =>
    this.values ? this.graph.freeOutputs(this.values.slice(0, this.graph.firstCell).map((value) => value & 1)) : [],
  );
  readonly node: Node | undefined = $derived.by(() =>
    (this.selected ?? Infinity) < this.graph.size ? this.selected : undefined,
  );
  readonly #traced = $derived.by(() => this.#traceNodes());
  /** Each traced node's place in the trace. */
  readonly #places = $derived(this.#traced && new Map(this.#traced.map((node, place) => [node, place])));
  readonly #tracedSymbols = $derived.by(() => this.#traced && new Set(this.#traced.map((node) => this.symbolOf(node))));
  readonly drawn: ReadonlySet<Node> = $derived.by(() => {
    const { scope } = this;
    return new Set(scope ? [...scope.nodes.slice(0, scope.drawn), ...scope.added] : new Array(this.graph.size).keys());
  });
  readonly drawing: Schematic = $derived.by(() =>
    netlistDrawing(this.hierarchy, this.drawn, { buses: this.buses, folded: this.folded, pinLabels: this.pinLabels }),
  );

  constructor(view: NetlistView, loadModel: () => Promise<NetlistModel>) {
    this.#loadModel = loadModel;
    this.graph = new NetlistGraph(view);
    this.hierarchy = new Hierarchy(this.graph);
    if (this.graph.size <= OPENS_WHOLE.nodes && view.fanins.length <= OPENS_WHOLE.wires) return;
    if (this.hasModules) this.showModules();
    else this.#drawCone(criticalPath(this.graph)[0] ?? 0, 'fanins');
  }

  get hasModules(): boolean {
    return this.graph.view.modules.length > 1;
  }

  get pinLabels(): boolean {
    return this.#pinLabels ?? this.drawn.size <= MOST_WITH_PINS;
  }

  set pinLabels(shown: boolean) {
    this.#pinLabels = shown;
  }

  get canDrawAll(): boolean {
    return this.graph.size <= MOST_DRAWN;
  }

  get canDrawMore(): boolean {
    return !!this.scope && this.scope.drawn < this.scope.nodes.length && this.drawn.size < MOST_DRAWN;
  }

  get canIsolate(): boolean {
    const { trace, scope, node } = this;
    return trace === 'critical'
      ? scope?.nodes !== this.#path
      : !!trace && node !== undefined && scope?.nodes[0] !== node;
  }

  /** The id of the symbol that shows a node or a box, if it is in the drawing. */
  symbolOf(id: number | undefined): number | undefined {
    return id === undefined || id >= this.graph.size ? id : this.drawing.shownIn.get(this.graph.shownAs(id));
  }

  select(id: number | undefined): void {
    this.selected = id === undefined || id >= this.graph.size ? id : this.graph.shownAs(id);
    this.place = undefined;
  }

  drawAll(): void {
    this.#draw(undefined);
  }

  drawMore(): void {
    if (this.scope) this.scope = { ...this.scope, drawn: Math.min(MOST_DRAWN, 2 * this.scope.drawn) };
  }

  /** Selects a node and brings it into view, drawing its cone if it is not to be seen. */
  goTo(wanted: Node): void {
    const node = this.graph.shownAs(wanted);
    if (!this.#isVisible(node)) this.#drawCone(node, this.graph.fanins(node).length ? 'fanins' : 'fanouts');
    this.select(node);
    this.revealed = { id: this.symbolOf(node) ?? node };
  }

  /** As `goTo`, for a neighbour of the selection, which joins the drawing instead of replacing it. */
  step(node: Node): void {
    this.#add([node]);
    this.goTo(node);
  }

  /** Adds the node's fan-ins to the drawing, or its fan-outs if those are there. */
  expand(node: Node): void {
    const hidden = (nodes: readonly Node[]): Node[] => nodes.filter((other) => !this.drawn.has(other));
    const fanins = hidden([node, ...this.graph.fanins(node)]);
    this.#add((fanins.length ? fanins : hidden(this.graph.readers(node))).slice(0, MOST_NEIGHBOURS));
    this.goTo(node);
  }

  /** Draws these nodes and no others, and selects the first. */
  showNodes(title: string, nodes: Node[]): void {
    this.#draw({ title, nodes, drawn: 2 * FIRST_CONE, added: [] });
    this.select(nodes[0]);
    this.trace = undefined;
  }

  /** Draws a path whole. Its nodes come from its end back to its start. */
  showPath(title: string | undefined, path: Node[]): void {
    this.pathTitle = title;
    this.#draw({ title: title ?? 'Deepest path', nodes: path, drawn: MOST_DRAWN, added: [] });
    [this.#path, this.trace] = [path, 'critical'];
  }

  showTimingPath(path: TimingPath): void {
    const nodes = pathNodes(this.graph, path);
    this.showPath(`Path to ${endName(this.graph, path)}`, nodes);
    this.goTo(nodes[0]);
  }

  /** Of a cell on the marked path, only the lines that the path runs through. */
  origin(node: Node): Origin | undefined {
    const at = this.trace === 'critical' ? this.#path.indexOf(node) : -1;
    return this.graph.origin(node, at < 0 ? undefined : this.#path[at + 1]);
  }

  /** Shows a line in the source pane, and draws the cells that come from it. */
  showLine(place: SourcePlace): void {
    const nodes = this.hierarchy.linesOf(place.file).get(place.line) ?? [];
    const isExact = (node: Node): number => Number(!this.graph.origin(node)?.approximate);
    this.showNodes(
      `Cells from ${place.file}:${place.line}`,
      nodes.toSorted((a, b) => isExact(b) - isExact(a) || b - a),
    );
    this.place = place;
  }

  showCone(root: Node): void {
    this.#drawCone(root, 'fanins');
    this.select(root);
  }

  showInside(fold: Fold): void {
    this.showNodes(`Inside ${this.hierarchy.title(fold.module)}`, this.hierarchy.inDrawingOrder(fold));
  }

  /** The whole design as the boxes of the top's instances. */
  showModules(): void {
    this.#draw(undefined);
    // A top that only wraps one instance would be a drawing of one box.
    const { children } = this.hierarchy;
    const opened = [0];
    for (const module of opened) {
      if (children[module].length === 1 && children[children[module][0]].length > 1) opened.push(children[module][0]);
    }
    const isOpened = (id: number): boolean =>
      opened.some((module) => id === this.hierarchy.idOf({ module, own: false }));
    this.folded = new Set(opened.flatMap((module) => this.#partsOf(module)).filter((id) => !isOpened(id)));
    this.trace = undefined;
  }

  fold(fold: Fold): void {
    this.folded = new Set([...this.folded, this.hierarchy.idOf(fold)]);
    this.select(this.hierarchy.boxes(this.folded)[fold.module]);
  }

  /** Opens a box where it stands. Logic that is too large for that gets a drawing of its own. */
  unfold(fold: Fold): void {
    const { hierarchy } = this;
    const isLeaf = fold.own || hierarchy.children[fold.module].length === 0;
    if (!this.scope && isLeaf && hierarchy.own[fold.module].length > MOST_UNFOLDED) return this.showInside(fold);
    const others = [...this.folded].filter((id) => id !== hierarchy.idOf(fold));
    this.folded = new Set([...others, ...(this.scope || isLeaf ? [] : this.#partsOf(fold.module))]);
    this.select(undefined);
  }

  /** Marks a trace in a whole drawing. In a part, or among boxes, the trace becomes the drawing. */
  toggleTrace(kind: TraceKind): void {
    this.trace = this.trace === kind ? undefined : kind;
    if (this.trace === 'critical') [this.#path, this.pathTitle] = [criticalPath(this.graph), undefined];
    if (this.scope || this.folded.size > 0) this.isolate();
  }

  isolate(): void {
    const { trace, node } = this;
    if (trace === 'critical') this.showPath(this.pathTitle, this.#path);
    else if (trace && node !== undefined) this.#drawCone(node, trace);
  }

  /** It is fetched when it is first needed. */
  model(): Promise<NetlistModel> {
    this.#model ??= this.#loadModel();
    this.#model.catch(() => (this.#model = undefined));
    return this.#model;
  }

  async toggleValues(): Promise<void> {
    if (this.moment) this.moment = undefined;
    else await this.showValues();
  }

  /** Shows a simulation of this netlist's model, or else the netlist at power-up with its inputs at 0. */
  async showValues(given?: Simulator): Promise<void> {
    const model = await this.model();
    this.moment = { simulator: given ?? new Simulator(model, 0), model };
    this.simulate(() => undefined, false);
  }

  /** Changes the values that are shown. Without `edges`, a clock that rises on the way loads no flip-flop. */
  simulate(change: (simulator: Simulator) => unknown, edges = true): void {
    if (!this.moment) return;
    change(this.moment.simulator);
    this.moment.simulator.settle(edges);
    this.moment = { ...this.moment };
  }

  /** Sets the inputs and the registers as a counterexample has them, and goes to what is wrong. */
  async load({ inputs, output }: Counterexample): Promise<void> {
    await this.showValues();
    this.simulate(
      (simulator) => simulator.assign(new Map(inputs.map(({ name, value }) => [name, Number(value)]))),
      false,
    );
    const port = this.graph.view.outputs.indexOf(output);
    const node = port < 0 ? this.graph.named(output.replace(/ \([^(]*\)$/, '')) : this.graph.ofOutput(port);
    if (node !== undefined) this.goTo(node);
  }

  /** A double click, or Enter. */
  readonly activate = (id: number): void => {
    const { graph, values, moment } = this;
    const [fold, isAlone] = [this.hierarchy.foldOf(id), this.drawing.members.get(id)?.length === 1];
    if (fold) this.unfold(fold);
    else if (moment && isAlone && ['input', 'latch'].includes(graph.kind(id))) {
      const port = moment.model.inputs.find(({ name }) => graph.kind(id) === 'input' && name === graph.name(id));
      const literal = port?.literal ?? moment.model.literals[graph.signals(id)[0]];
      this.simulate((simulator) => simulator.set(literal, Number(values?.[id] !== 1)), port !== undefined);
    } else this.expand(id);
  };

  readonly nodeMark = (id: number): Mark[] => {
    const hasOneValue =
      this.drawing.members.get(id)?.length === 1 && id < this.graph.size && this.graph.kind(id) !== 'hard';
    const isFree = this.graph.kind(id) === 'output' && this.free[id - this.graph.firstOutput];
    const marks: Mark[] =
      this.values && hasOneValue && this.values[id] <= 1 ? [isFree ? 'free' : this.values[id] ? 'high' : 'low'] : [];
    if (this.#tracedSymbols && !this.#tracedSymbols.has(id)) marks.push('dim');
    else if (this.trace === 'critical') marks.push('critical');
    return marks;
  };

  readonly edgeMark = (source: number, target: number, edge: number): Mark[] => {
    const [places, wires] = [this.#places, this.drawing.wires[edge]];
    const isOnPath = ({ signal, reader }: Connection): boolean =>
      places?.get(signal) === (places?.get(reader) ?? NaN) + 1;
    if (this.trace === 'critical') return [wires.some(isOnPath) ? 'critical' : 'dim'];
    if (places && !wires.some(({ signal, reader }) => places.has(signal) && places.has(reader))) return ['dim'];
    if (this.values) return this.drawing.edges[edge].bits === 1 && this.values[wires[0].signal] === 1 ? ['high'] : [];
    const chosen = this.symbolOf(this.selected);
    return places || source === chosen || target === chosen ? ['lit'] : [];
  };

  #isVisible(node: Node): boolean {
    return (this.symbolOf(node) ?? Infinity) < this.graph.size;
  }

  /** The boxes that a module opens into. */
  #partsOf(module: number): number[] {
    const { hierarchy } = this;
    const parts = hierarchy.children[module].map((child): Fold => ({ module: child, own: false }));
    if (hierarchy.own[module].length > MOST_UNFOLDED) parts.push({ module, own: true });
    return parts.map((fold) => hierarchy.idOf(fold));
  }

  #traceNodes(): Node[] | undefined {
    if (this.trace === 'critical') return this.#path;
    return this.trace && this.node !== undefined ? cone(this.graph, this.node, this.trace) : undefined;
  }

  #draw(scope: Scope | undefined): void {
    [this.scope, this.folded, this.revealed] = [scope, new Set(), undefined];
    if (this.node === undefined) this.selected = undefined;
  }

  #drawCone(root: Node, direction: 'fanins' | 'fanouts'): void {
    const title = `${direction === 'fanins' ? 'Fan-in' : 'Fan-out'} cone of ${this.graph.name(root)}`;
    this.#draw({ title, nodes: cone(this.graph, root, direction), drawn: FIRST_CONE, added: [] });
    if (this.trace !== direction) this.trace = undefined;
  }

  #add(nodes: Node[]): void {
    const fresh = nodes.filter((node) => !this.drawn.has(node));
    if (this.scope && fresh.length && this.drawn.size < MOST_DRAWN)
      this.scope = { ...this.scope, added: [...this.scope.added, ...fresh] };
  }
}
