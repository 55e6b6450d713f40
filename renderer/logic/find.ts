import type { LostSignal } from '../api/types.ts';
import { isWholeName, type NetlistGraph, type Node } from './netlist-graph.ts';

/** Something that Find offers. A signal that went nowhere has no node. */
export interface Finding {
  name: string;
  /** How the typed name belongs to it, where that is not its own. */
  remark?: string;
  node?: Node;
}

function fateText({ fate, into }: LostSignal): string {
  return {
    merged: `merged into the logic of ${into}`,
    recoded: into === undefined ? 'recoded' : `recoded as ${into.replace(/\[\d+\]$/, '')}`,
    moved: into === undefined ? 'moved by retiming' : `moved by retiming into ${into}`,
    zero: 'always 0',
    one: 'always 1',
    unused: 'removed, as nothing depends on it',
  }[fate];
}

/** The nodes, and the source's signals without a node, whose names hold a text. Whole names come first. */
export function find(graph: NetlistGraph, text: string, limit: number): Finding[] {
  const wanted = text.toLowerCase();
  const nodes = graph.search(text, limit).map((node) => {
    const [name, match] = [graph.name(node), graph.nameMatching(node, text)];
    const how = match?.isAbsorbed ? 'contains' : match?.name.startsWith('~') ? 'the complement of' : 'also';
    const remark = match && match.name !== name ? `${how} ${match.name.replace(/^~/, '')}` : undefined;
    return { isExact: match?.isExact ?? false, finding: (): Finding => ({ name, node, remark }) };
  });
  const lost = (graph.view.lost ?? [])
    .filter(({ name }) => name.toLowerCase().includes(wanted))
    .map((signal) => ({
      isExact: isWholeName(signal.name, wanted),
      finding: (): Finding => ({
        name: signal.name,
        remark: fateText(signal),
        node: signal.into === undefined ? undefined : graph.named(signal.into),
      }),
    }));
  const all = [...nodes, ...lost].sort((a, b) => Number(b.isExact) - Number(a.isExact));
  return all.slice(0, limit).map(({ finding }) => finding());
}
