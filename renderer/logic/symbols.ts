import type { NodeKind } from '../graph/drawing.ts';
import { busName } from './buses.ts';
import type { Fold, Hierarchy } from './hierarchy.ts';
import type { Node } from './netlist-graph.ts';

/** One shape in a schematic: a node, the ports or flip-flops of a bus, or the box of a folded module. */
export interface DrawnSymbol {
  /** That of its first node, or of its box. */
  id: number;
  kind: NodeKind;
  members: Node[];
  fold?: Fold;
}

export interface SymbolOptions {
  /** Whether the bits of a port or a register make one symbol. */
  buses: boolean;
  /** The ids of the boxes that are folded. */
  folded: ReadonlySet<number>;
}

/** The symbols that show these nodes, in the order of their first nodes. */
export function symbolsOf(
  hierarchy: Hierarchy,
  drawn: ReadonlySet<Node>,
  { buses, folded }: SymbolOptions,
): DrawnSymbol[] {
  const { graph } = hierarchy;
  const boxes = hierarchy.boxes(folded);
  const symbols = new Map<string | number, DrawnSymbol>();
  for (const node of [...new Set([...drawn].map((node) => graph.shownAs(node)))].sort((a, b) => a - b)) {
    const [kind, box] = [graph.kind(node), boxes[graph.origin(node)?.module ?? -1]];
    const block = graph.block(node);
    const isBit =
      buses && (kind === 'input' || kind === 'output' || kind === 'latch') && graph.name(node).endsWith(']');
    const key =
      box ??
      (isBit ? [kind, busName(graph.name(node)), block?.type, block?.pins.map(({ name }) => name)].join() : node);
    const fold = box === undefined ? undefined : hierarchy.foldOf(box);
    if (!symbols.has(key)) symbols.set(key, { id: box ?? node, kind: fold ? 'module' : kind, members: [], fold });
    symbols.get(key)?.members.push(node);
  }
  return [...symbols.values()];
}
