import { VARIABLE_WORDS } from '../logic/bits.ts';
import { matchNpn, npnClass, npnComplement, type NpnMatch, npnPin } from '../logic/npn.ts';
import { FALSE, type Literal } from '../network/aig.ts';
import type { PassOptions } from './pass.ts';
import { Rebuild } from './rebuild.ts';
import { imageOf, type Snapshot } from './snapshot.ts';
import { buildStructure, FIRST_GATE, PINS, type RewriteStructure, structuresOf } from './structures.ts';

const MAX_CUTS = 24;
/** A cut may pass through one leaf too many on the way to a reconvergence. */
const MAX_LEAVES = PINS + 1;
const CUT_STRIDE = MAX_LEAVES + 2;
const MAX_STRUCTURE_NODES = 32;
/** Stands for a gate that would have to be built. Its complement is negative too. */
const NEW_GATE = -2;
const WORK_PER_CUT = 20;
const WORK_PER_STRUCTURE = 6;

/**
 * Replaces the logic above a cut of four leaves by a known structure for its function, counting gates that exist as
 * free (Mishchenko, Chatterjee and Brayton, "DAG-aware AIG rewriting").
 */
export function rewrite(network: Snapshot, options: PassOptions): Snapshot {
  return new Rewriting(network, options).run();
}

class Rewriting extends Rebuild {
  /** Each cut is its size, a hash of its leaves, and the leaves in no order. */
  private readonly cuts = new Int32Array((MAX_CUTS + 1) * CUT_STRIDE);
  private readonly literals = new Int32Array(MAX_STRUCTURE_NODES);
  private readonly gateLevels = new Int32Array(MAX_STRUCTURE_NODES);

  protected improve(root: number, maxLevel: number): Literal {
    const { cuts, aig, literals } = this;
    const { zeroGain, random } = this.options;
    if (!this.hasPrivateFanin(root)) return -1;
    const end = this.findCuts(root);
    let best: RewriteStructure | undefined;
    let bestCut = 0;
    let bestMatch = 0;
    let bestGain = zeroGain ? 0 : 1;
    let bestRank = Infinity;
    for (let cut = CUT_STRIDE; cut < end; cut += CUT_STRIDE) {
      if (cuts[cut] > PINS) continue;
      const saved = this.detach(root, cuts, cut + 2, cut + 2 + cuts[cut]);
      if (saved > bestGain || (saved === bestGain && saved > 1)) {
        const match = matchNpn(this.tableOf(2 * root, cut) & 0xffff);
        this.connect(cut, match);
        for (const structure of structuresOf(npnClass(match))) {
          this.work += WORK_PER_STRUCTURE;
          const gain = saved - this.cost(structure, root, saved - bestGain);
          if (gain < bestGain) continue;
          const level = this.gateLevels[structure[structure.length - 1] >> 1];
          const rank = random ? random.word() : level;
          if (level > maxLevel || (gain === bestGain && rank >= bestRank)) continue;
          best = structure;
          bestCut = cut;
          bestMatch = match;
          bestGain = gain;
          bestRank = rank;
        }
      }
      this.reattach(cuts, cut + 2, cut + 2 + cuts[cut]);
    }
    if (!best) return -1;
    this.connect(bestCut, bestMatch);
    return buildStructure(aig, best, literals) ^ npnComplement(bestMatch);
  }

  /** Finds cuts by expanding one leaf at a time, and gives the offset after the last. */
  private findCuts(root: number): number {
    const { cuts } = this;
    const { fanin0, fanin1, inputCount } = this.aig;
    cuts[0] = 2;
    cuts[2] = fanin0[root] >> 1;
    cuts[3] = fanin1[root] >> 1;
    let end = CUT_STRIDE;
    for (let cut = 0; cut < end; cut += CUT_STRIDE) {
      this.work += WORK_PER_CUT;
      const last = cut + 2 + cuts[cut];
      for (let at = cut + 2; at < last && end < MAX_CUTS * CUT_STRIDE; at++) {
        if (cuts[at] <= inputCount) continue;
        const a = fanin0[cuts[at]] >> 1;
        const b = fanin1[cuts[at]] >> 1;
        let to = end + 2;
        let hash = Math.imul(a, a + 0x9e3779b1) + Math.imul(b, b + 0x9e3779b1);
        for (let other = cut + 2; other < last; other++) {
          const leaf = cuts[other];
          if (other === at || leaf === a || leaf === b) continue;
          cuts[to++] = leaf;
          hash += Math.imul(leaf, leaf + 0x9e3779b1);
        }
        if (to - end > MAX_LEAVES) continue;
        cuts[to] = a;
        cuts[to + 1] = b;
        cuts[end] = to - end;
        cuts[end + 1] = hash;
        let twin = CUT_STRIDE;
        while (cuts[twin + 1] !== cuts[end + 1]) twin += CUT_STRIDE;
        if (twin === end) end += CUT_STRIDE;
      }
    }
    return end;
  }

  private tableOf(literal: Literal, cut: number): number {
    const { cuts, aig } = this;
    const node = literal >> 1;
    for (let pin = 0; pin < cuts[cut]; pin++)
      if (cuts[cut + 2 + pin] === node) return VARIABLE_WORDS[pin] ^ -(literal & 1);
    return (this.tableOf(aig.fanin0[node], cut) & this.tableOf(aig.fanin1[node], cut)) ^ -(literal & 1);
  }

  private connect(cut: number, match: NpnMatch): void {
    for (let pin = 0; pin < PINS; pin++) {
      const source = npnPin(match, pin);
      const leaf = source >> 1 < this.cuts[cut] ? this.cuts[cut + 2 + (source >> 1)] : FALSE;
      this.literals[pin + 1] = 2 * leaf + (source & 1);
      this.gateLevels[pin + 1] = this.levels[leaf];
    }
  }

  /** The gates that a structure adds, or more than `limit` where that is too many or it holds the root itself. */
  private cost(structure: RewriteStructure, root: number, limit: number): number {
    const { aig, literals, gateLevels, references } = this;
    let added = 0;
    for (let at = 0, gate = FIRST_GATE; at < structure.length - 1; at += 2, gate++) {
      const a = imageOf(literals, structure[at]);
      const b = imageOf(literals, structure[at + 1]);
      const found = a < 0 || b < 0 ? -1 : aig.find(a, b);
      if (found >> 1 === root) return limit + 1;
      if ((found < 0 || references[found >> 1] === 0) && ++added > limit) return added;
      literals[gate] = found < 0 ? NEW_GATE : found;
      gateLevels[gate] = 1 + Math.max(gateLevels[structure[at] >> 1], gateLevels[structure[at + 1] >> 1]);
    }
    return added;
  }
}
