import { busName, localName } from './buses.ts';
import type { NetlistGraph, Node } from './netlist-graph.ts';

/** A position in `NetlistView.modules`. The top is 0. */
export type ModuleIndex = number;

/** What can be folded into one box: an instance with all that is below it, or only its own logic. */
export interface Fold {
  module: ModuleIndex;
  own: boolean;
}

/** A netlist's cells and blocks by where they come from: by instance, and by source line. */
export class Hierarchy {
  readonly graph: NetlistGraph;
  /** For each instance, its cells and blocks, without those of the instances below it. */
  readonly own: Node[][];
  readonly children: ModuleIndex[][];
  readonly #byFile = new Map<string, Map<number, Node[]>>();

  constructor(graph: NetlistGraph) {
    const { modules, places } = graph.view;
    this.graph = graph;
    this.own = modules.map(() => []);
    this.children = modules.map(() => []);
    modules.forEach(({ parent }, module) => this.children[parent]?.push(module));
    const byPlace = places.map((): Node[] => []);
    for (let node = graph.firstCell; node < graph.size; node++) {
      const origin = graph.origin(node);
      if (!origin || graph.kind(node) === 'constant') continue;
      this.own[origin.module].push(node);
      for (const place of origin.places) byPlace[place].push(node);
    }
    places.forEach(({ file, line }, place) => {
      if (byPlace[place].length > 0) this.#byFile.set(file, this.linesOf(file).set(line, byPlace[place]));
    });
  }

  /** The top goes by its module's name. */
  title(module: ModuleIndex): string {
    const instance = this.graph.view.modules[module];
    return instance.path || instance.module;
  }

  nodesIn({ module, own }: Fold): Node[] {
    const below = own ? [] : this.children[module].flatMap((child) => this.nodesIn({ module: child, own }));
    return this.own[module].concat(below);
  }

  /** A box has an id in a drawing, past those of the nodes. */
  idOf({ module, own }: Fold): number {
    return this.graph.size + 2 * module + Number(own);
  }

  foldOf(id: number): Fold | undefined {
    const offset = id - this.graph.size;
    return offset < 0 ? undefined : { module: offset >> 1, own: offset % 2 === 1 };
  }

  /** For each instance, the box that hides its own logic while these boxes are folded, if any does. */
  boxes(folded: ReadonlySet<number>): (number | undefined)[] {
    const ifFolded = (fold: Fold): number | undefined => (folded.has(this.idOf(fold)) ? this.idOf(fold) : undefined);
    const outermost: (number | undefined)[] = [];
    return this.graph.view.modules.map(({ parent }, module) => {
      outermost[module] = outermost[parent] ?? ifFolded({ module, own: false });
      return outermost[module] ?? ifFolded({ module, own: true });
    });
  }

  /** The cells and blocks that come from each line of a file. */
  linesOf(file: string): Map<number, Node[]> {
    return this.#byFile.get(file) ?? new Map();
  }

  /** The nodes that carry each of a file's signals, by its name there. A module's instances are taken together. */
  signalsOf(file: string): Map<string, Node[]> {
    const { graph } = this;
    const isOwn = (node: Node): boolean => graph.view.places[graph.origin(node)?.places[0] ?? -1]?.file === file;
    const modules = new Set(
      [...this.linesOf(file).values()]
        .flat()
        .filter(isOwn)
        .map((node) => graph.origin(node)?.module),
    );
    const signals = new Map<string, Node[]>();
    for (let node = 0; node < graph.firstBlock; node++) {
      const isNamed = !graph.cellType(node) || graph.view.netNames[node - graph.firstCell];
      if (!isNamed || !modules.has(graph.origin(node)?.module ?? 0)) continue;
      const name = busName(localName(graph.name(node))).replace('~', '');
      if (!signals.has(name)) signals.set(name, []);
      signals.get(name)?.push(graph.shownAs(node));
    }
    return signals;
  }

  /** A box's nodes, each deep endpoint followed by its logic, so that the first few make a drawing worth seeing. */
  inDrawingOrder(fold: Fold): Node[] {
    const { graph } = this;
    const left = new Set(this.nodesIn(fold));
    const roots = [...left].map((node) => ({ node, level: graph.level(node) }));
    roots.sort((a, b) => b.level - a.level || b.node - a.node);
    return roots.flatMap(({ node: root }) => {
      const cone = left.delete(root) ? [root] : [];
      for (const node of cone) cone.push(...graph.fanins(node).filter((fanin) => left.delete(fanin)));
      return cone;
    });
  }
}
