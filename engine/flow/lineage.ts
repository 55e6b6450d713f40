import type { Netlist } from '../network/netlist.ts';
import { encodePatches } from '../network/patch-bytes.ts';
import type { Candidate } from './candidate.ts';

/** How one netlist was made from another. */
export interface Link {
  from: Candidate;
  to: Candidate;
  /** Encoded. */
  patches: Uint8Array;
}

/** The patches of a run that are still to be checked. Those of a netlist that is forgotten go with it. */
export class Lineage {
  private readonly links = new WeakMap<Netlist, Link>();

  /** Without `patches`, the whole difference is one. */
  record(from: Candidate, to: Candidate, patches: Uint8Array = encodePatches([], to.netlist)): void {
    if (from.netlist !== to.netlist && !this.links.has(to.netlist)) this.links.set(to.netlist, { from, to, patches });
  }

  /** The links to a netlist, from a start or from one that has been settled. */
  leadingTo(netlist: Netlist): Link[] {
    const links: Link[] = [];
    for (let link = this.links.get(netlist); link; link = this.links.get(link.from.netlist)) links.push(link);
    return links.reverse();
  }

  /** Forgets how a netlist was made, once it has been proved. */
  settle(netlist: Netlist): void {
    this.links.delete(netlist);
  }
}

export function bytesOf(links: readonly Pick<Link, 'patches'>[]): number {
  return links.reduce((sum, { patches }) => sum + patches.length, 0);
}
