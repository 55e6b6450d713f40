import { popcount, variableWord, wordCount } from '../logic/bits.ts';
import { compose, onesTable, type Table, tableToWords, variableTable } from '../logic/table.ts';
import { swapWordVariables, wordsDependOn } from '../logic/table-words.ts';
import { type Aig, aigLevels, type AigNetwork, type Literal } from '../network/aig.ts';
import type { LutCover } from '../network/lut-builder.ts';

/** A graph that holds several structures for some of its functions. */
export interface ChoiceNetwork extends AigNetwork {
  /** LUTs that are known to cover this very graph. */
  mapping?: LutCover;
  /** For each node, 0 or the literal of an earlier AND node with the same function. */
  siblings?: Int32Array;
}

// A cut is an offset into `data`: its size, a Bloom filter of its leaves, two slots for whoever rates it, the leaves
// in order, and its truth table.
const SIGNATURE = 1;
export const AREA = 2;
export const PLAN = 3;
export const LEAVES = 4;

const WORK_PER_MERGE = 9;

/**
 * Keeps the few best cuts of every node, with their truth tables and without the leaves that those do not depend on
 * (Mishchenko, Cho, Chatterjee and Brayton, "Combinational and sequential mapping with priority cuts").
 */
export abstract class PriorityCuts {
  readonly aig: Aig;
  readonly cutSize: number;
  readonly data: Int32Array;
  /** Where a cut's truth table starts within it. */
  readonly tableAt: number;
  /** Work units used since the caller last took them. */
  work = 0;
  protected readonly siblings: Int32Array | undefined;
  protected readonly words: number;
  protected readonly stride: number;
  /** Each node's cuts, best first. The last is the node itself, unless the node is a mere wire or constant. */
  protected readonly counts: Uint8Array;
  /** `rate` writes a cut's cost here. Lower is better, and the second figure breaks ties. */
  protected readonly rating = new Float64Array(2);
  private readonly limit: number;
  private readonly ratesTables: boolean;
  /** Candidates live in slots after the last node's cuts. `ranking` lists the slots, those in use first. */
  private readonly slotsAt: number;
  private readonly ranking: Int32Array;
  private readonly ratings: Float64Array;
  private readonly parents: Int32Array;
  private readonly operand: Int32Array;
  private readonly levels: Int32Array;
  private ranked = 0;

  constructor({ aig, siblings }: ChoiceNetwork, cutSize: number, limit: number, ratesTables: boolean) {
    this.aig = aig;
    this.siblings = siblings;
    this.cutSize = cutSize;
    this.limit = limit;
    this.ratesTables = ratesTables;
    this.words = wordCount(cutSize);
    this.tableAt = LEAVES + cutSize;
    this.stride = this.tableAt + this.words;
    this.slotsAt = this.chosenCut(aig.nodeCount);
    this.data = new Int32Array(this.chosenCut(aig.nodeCount + 1));
    this.counts = new Uint8Array(aig.nodeCount);
    this.ranking = Int32Array.from({ length: limit + 1 }, (_, slot) => slot);
    this.ratings = new Float64Array(2 * (limit + 1));
    this.parents = new Int32Array(2 * (limit + 1));
    this.levels = aigLevels(aig);
    this.operand = new Int32Array(this.words);
    for (let input = 1; input < aig.firstAnd; input++) this.addUnitCut(input);
  }

  /** The cut that implements a node. Its other cuts follow, `stride` apart. */
  chosenCut(node: number): number {
    return node * (this.limit + 3) * this.stride;
  }

  /** The cut that an earlier mapping used for a node, or one of size 0. It is always among the candidates. */
  protected givenCut(node: number): number {
    return this.chosenCut(node + 1) - this.stride;
  }

  /** Notes that a literal is a table of some others, unless those do not make a cut of its node. */
  protected giveCut(root: Literal, fanins: readonly Literal[], table: Table): void {
    const { data, cutSize } = this;
    const leaves = [...new Set(fanins.map((fanin) => fanin >> 1))].sort((a, b) => a - b);
    if (leaves.length < 2 || leaves.length > cutSize || !this.aig.isAnd(root >> 1)) return;
    if (leaves[0] <= 0 || leaves[leaves.length - 1] >= root >> 1) return;
    const cut = this.givenCut(root >> 1);
    data[cut] = leaves.length;
    data[cut + SIGNATURE] = leaves.reduce((signature, leaf) => signature | (1 << leaf), 0);
    data.set(leaves, cut + LEAVES);
    const phase = (literal: Literal): Table => (literal & 1 ? onesTable(cutSize) : 0n);
    const operands = fanins.map((fanin) => variableTable(leaves.indexOf(fanin >> 1), cutSize) ^ phase(fanin));
    tableToWords(compose(table, operands, cutSize) ^ phase(root), cutSize, data, cut + this.tableAt);
  }

  /** How many of a node's cuts could implement it: all but the node itself. */
  protected lastImplementation(node: number): number {
    const last = this.chosenCut(node) + this.counts[node] * this.stride;
    return this.counts[node] - (this.data[last] === 1 && this.data[last + LEAVES] === node ? 1 : 0);
  }

  protected abstract rate(cut: number): void;

  protected choose(node: number, cut: number): void {
    this.copy(cut, this.chosenCut(node), 0);
  }

  /** Finds a node's cuts from those of its fan-ins and its sibling. With `reachesDown`, the deepest is one of them. */
  protected enumerate(node: number, keepChosen: boolean, reachesDown: boolean): void {
    const { data, stride, counts, cutSize, ranking, parents } = this;
    this.ranked = 0;
    if (keepChosen) this.offerCopy(this.chosenCut(node), 0);
    if (data[this.givenCut(node)] > 0) this.offerCopy(this.givenCut(node), 0);
    const sibling = this.siblings ? this.siblings[node] : 0;
    for (let index = 1, last = sibling && this.lastImplementation(sibling >> 1); index <= last; index++) {
      this.offerCopy(this.chosenCut(sibling >> 1) + index * stride, -(sibling & 1));
    }
    const left = this.aig.fanin0[node] >> 1;
    const right = this.aig.fanin1[node] >> 1;
    const leftStart = this.chosenCut(left) + stride;
    const rightStart = this.chosenCut(right) + stride;
    const leftEnd = leftStart + counts[left] * stride;
    const rightEnd = rightStart + counts[right] * stride;
    this.work += counts[left] * counts[right] * (WORK_PER_MERGE + (this.ratesTables ? 3 * this.words : 0));
    const seeksDeepest = reachesDown && !this.ratesTables;
    let deepest = Infinity;
    let deepestLeft = 0;
    let deepestRight = 0;
    for (let a = leftStart; a < leftEnd; a += stride) {
      for (let b = rightStart; b < rightEnd; b += stride) {
        const signature = data[a + SIGNATURE] | data[b + SIGNATURE];
        if (popcount(signature) > cutSize) continue;
        const slot = ranking[this.ranked];
        const cut = this.slotsAt + slot * stride;
        if (!this.mergeLeaves(a, b, cut)) continue;
        data[cut + SIGNATURE] = signature;
        const height = seeksDeepest ? this.heightOf(cut) : Infinity;
        if (height < deepest) {
          deepest = height;
          deepestLeft = a;
          deepestRight = b;
        }
        if (this.ratesTables) {
          if (this.isDominated(cut, this.ranked)) continue;
          this.mergeTables(node, a, b, cut);
        }
        data[cut + PLAN] = 0;
        parents[2 * slot] = this.ratesTables ? 0 : a;
        parents[2 * slot + 1] = b;
        this.offer(slot, cut);
      }
    }
    if (deepestLeft) this.keepDeepest(deepestLeft, deepestRight);
    this.store(node);
  }

  /** The level of a cut's highest leaf, with ties to fewer leaves. */
  private heightOf(cut: number): number {
    const { data, levels } = this;
    let highest = 0;
    for (let at = cut + LEAVES, end = at + data[cut]; at < end; at++) highest = Math.max(highest, levels[data[at]]);
    return 16 * highest + data[cut];
  }

  /**
   * Keeps the cut whose leaves are nearest the inputs, whatever its cost. In a decoded table each gate looks cheaper on
   * the shared minterms, so without that cut the mapper would never find the one LUT on the address that replaces them
   * all.
   */
  private keepDeepest(a: number, b: number): void {
    const { data, ranking, parents, ranked } = this;
    if (ranked < this.limit) return;
    const slot = ranking[ranked];
    const cut = this.slotsAt + slot * this.stride;
    this.mergeLeaves(a, b, cut);
    data[cut + SIGNATURE] = data[a + SIGNATURE] | data[b + SIGNATURE];
    if (this.isDominated(cut, ranked)) return;
    data[cut + PLAN] = 0;
    this.rate(cut);
    parents[2 * slot] = a;
    parents[2 * slot + 1] = b;
    ranking[ranked] = ranking[ranked - 1];
    ranking[ranked - 1] = slot;
  }

  private store(node: number): void {
    const { data, stride, parents } = this;
    const first = this.chosenCut(node) + stride;
    for (let rank = 0; rank < this.ranked; rank++) {
      const slot = this.ranking[rank];
      const cut = this.slotsAt + slot * stride;
      if (parents[2 * slot]) this.mergeTables(node, parents[2 * slot], parents[2 * slot + 1], cut);
      if (data[cut] <= 1) return this.storeWire(node, cut);
      this.copy(cut, first + rank * stride, 0);
    }
    this.counts[node] = this.ranked;
    this.addUnitCut(node);
  }

  /** A node that turns out to be a constant has that cut alone, and a wire has the cuts of its source. */
  private storeWire(node: number, cut: number): void {
    const { data, stride, counts } = this;
    const source = data[cut + LEAVES];
    counts[node] = data[cut] === 0 ? 1 : counts[source];
    for (let at = stride; at <= counts[node] * stride; at += stride) {
      if (data[cut] === 0) this.copy(cut, this.chosenCut(node) + at, 0);
      else this.copy(this.chosenCut(source) + at, this.chosenCut(node) + at, -(data[cut + this.tableAt] & 1));
    }
  }

  private addUnitCut(node: number): void {
    const { data } = this;
    const cut = this.chosenCut(node) + ++this.counts[node] * this.stride;
    data[cut] = 1;
    data[cut + SIGNATURE] = 1 << node;
    data[cut + AREA] = data[cut + PLAN] = 0;
    data[cut + LEAVES] = node;
    for (let word = 0; word < this.words; word++) data[cut + this.tableAt + word] = variableWord(0, word);
  }

  private copy(from: number, to: number, flip: number): void {
    const { data, tableAt, stride } = this;
    for (let at = data[from] + LEAVES - 1; at >= 0; at--) data[to + at] = data[from + at];
    for (let at = tableAt; at < stride; at++) data[to + at] = data[from + at] ^ flip;
  }

  private offerCopy(source: number, flip: number): void {
    const slot = this.ranking[this.ranked];
    const cut = this.slotsAt + slot * this.stride;
    this.copy(source, cut, flip);
    this.parents[2 * slot] = 0;
    this.offer(slot, cut);
  }

  /** Ranks the cut in the first free slot, unless enough others are better or one has a subset of its leaves. */
  private offer(slot: number, cut: number): void {
    const { ranking, ratings } = this;
    this.rate(cut);
    const first = this.rating[0];
    const second = this.rating[1];
    let place = this.ranked;
    for (; place > 0; place--) {
      const other = 2 * ranking[place - 1];
      if (ratings[other] < first || (ratings[other] === first && ratings[other + 1] <= second)) break;
    }
    if (place === this.limit || this.isDominated(cut, place)) return;
    ratings[2 * slot] = first;
    ratings[2 * slot + 1] = second;
    for (let rank = this.ranked; rank > place; rank--) ranking[rank] = ranking[rank - 1];
    ranking[place] = slot;
    let kept = place + 1;
    for (let rank = kept; rank <= this.ranked; rank++) {
      const other = ranking[rank];
      if (this.isSubset(cut, this.slotsAt + other * this.stride)) continue;
      ranking[rank] = ranking[kept];
      ranking[kept++] = other;
    }
    this.ranked = Math.min(kept, this.limit);
  }

  private isDominated(cut: number, ranks: number): boolean {
    for (let rank = 0; rank < ranks; rank++) {
      if (this.isSubset(this.slotsAt + this.ranking[rank] * this.stride, cut)) return true;
    }
    return false;
  }

  private isSubset(small: number, large: number): boolean {
    const { data } = this;
    if (data[small + SIGNATURE] & ~data[large + SIGNATURE]) return false;
    let at = small + LEAVES;
    const end = at + data[small];
    for (let other = large + LEAVES, last = other + data[large]; other < last && at < end; other++) {
      if (data[other] === data[at]) at++;
    }
    return at === end;
  }

  private mergeLeaves(a: number, b: number, cut: number): boolean {
    const { data } = this;
    let left = a + LEAVES;
    let right = b + LEAVES;
    let to = cut + LEAVES;
    const leftEnd = left + data[a];
    const rightEnd = right + data[b];
    const full = to + this.cutSize;
    while (left < leftEnd && right < rightEnd) {
      if (to === full) return false;
      const x = data[left];
      const y = data[right];
      data[to++] = x < y ? x : y;
      if (x <= y) left++;
      if (y <= x) right++;
    }
    if (to + leftEnd - left + rightEnd - right > full) return false;
    while (left < leftEnd) data[to++] = data[left++];
    while (right < rightEnd) data[to++] = data[right++];
    data[cut] = to - cut - LEAVES;
    return true;
  }

  private mergeTables(node: number, a: number, b: number, cut: number): void {
    const { data, words, operand } = this;
    const table = cut + this.tableAt;
    this.spread(a, cut, -(this.aig.fanin0[node] & 1));
    for (let word = 0; word < words; word++) data[table + word] = operand[word];
    this.spread(b, cut, -(this.aig.fanin1[node] & 1));
    for (let word = 0; word < words; word++) data[table + word] &= operand[word];
    // The AND of two functions on disjoint leaves depends on them all, unless one is constant.
    if (data[cut] === data[a] + data[b] && data[a] > 0 && data[b] > 0) return;
    let size = 0;
    let signature = 0;
    for (let variable = 0; variable < data[cut]; variable++) {
      if (!wordsDependOn(data, table, words, variable)) continue;
      if (size < variable) swapWordVariables(data, table, words, size, variable);
      signature |= 1 << (data[cut + LEAVES + size++] = data[cut + LEAVES + variable]);
    }
    data[cut] = size;
    data[cut + SIGNATURE] = signature;
  }

  /** Puts in `operand` the table of `part` over the leaves of `whole`. */
  private spread(part: number, whole: number, flip: number): void {
    const { data, words, operand } = this;
    for (let word = 0; word < words; word++) operand[word] = data[part + this.tableAt + word] ^ flip;
    let variable = data[part] - 1;
    for (let place = data[whole] - 1; place > variable && variable >= 0; place--) {
      if (data[whole + LEAVES + place] !== data[part + LEAVES + variable]) continue;
      swapWordVariables(operand, 0, words, variable--, place);
    }
  }
}
