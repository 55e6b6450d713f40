import { Aig, aigDepth, type Literal } from '../network/aig.ts';
import { grown } from '../support/arrays.ts';
import type { PassOptions } from './pass.ts';
import { derive, imageOf, inputImages, type Snapshot } from './snapshot.ts';
import { fanoutCounts } from './supergates.ts';

const WORK_PER_NODE = 25;
const ANY_LEVEL = 1 << 30;

/**
 * The frame of every local optimisation. It copies a graph node by node, and offers each copy for replacement before
 * anything is built on it. So nothing is ever rewired or deleted: a node is dead while nothing references it.
 */
export abstract class Rebuild {
  readonly aig: Aig;
  /** Each node's readers: the live gates, plus those gates and outputs of the source that are not copied yet. */
  references: Int32Array;
  levels: Int32Array;
  /** Lists of readers. An edge is twice the reading node, plus the pin. 0 ends a list. */
  firstEdge: Int32Array;
  nextEdge: Int32Array;
  /** Work done since the budget was last charged. */
  work = 0;
  protected readonly options: PassOptions;
  /** The root's maximum fan-out-free cone (MFFC) as `detach` found it, the root first. */
  protected readonly detached: number[] = [];
  private readonly source: Snapshot;
  private readonly stack: number[] = [];
  private linked: Int32Array;
  private levelled: number;

  constructor(source: Snapshot, options: PassOptions) {
    this.source = source;
    this.options = options;
    this.aig = new Aig(source.aig.inputCount, source.aig.andCount + (source.aig.andCount >> 1));
    const room = this.aig.fanin0.length;
    this.references = new Int32Array(room);
    this.levels = new Int32Array(room);
    this.firstEdge = new Int32Array(room);
    this.nextEdge = new Int32Array(2 * room);
    this.linked = new Int32Array(room);
    this.levelled = this.aig.firstAnd;
  }

  /** A better literal for the function of `root`, at most at `maxLevel`, or -1. */
  protected abstract improve(root: number, maxLevel: number): Literal;

  run(): Snapshot {
    const { source, aig, options } = this;
    if (options.budget?.exhausted) return source;
    const { fanin0, fanin1, nodeCount } = source.aig;
    const fanouts = fanoutCounts(source);
    const required = options.keepDepth ? requiredLevels(source) : undefined;
    const images = inputImages(source.aig);
    // A gate is copied as soon as its later fan-in is final, so that the nodes before it can share it.
    const firstWaiting = new Int32Array(nodeCount);
    const nextWaiting = new Int32Array(nodeCount);
    for (let node = nodeCount - 1; node >= aig.firstAnd; node--) {
      if (fanouts[node] === 0) continue;
      nextWaiting[node] = firstWaiting[fanin1[node] >> 1];
      firstWaiting[fanin1[node] >> 1] = node;
    }
    this.references.set(fanouts.subarray(0, aig.firstAnd));
    let searching = true;
    for (let node = 1; node < nodeCount; node++) {
      const root = images[node] >> 1;
      if (searching && aig.isAnd(root) && this.references[root] === fanouts[node]) {
        const better = this.improve(root, required ? Math.max(required[node], this.levels[root]) : ANY_LEVEL);
        if (better >= 0) {
          this.reference(better >> 1, fanouts[node]);
          this.release(root, fanouts[node]);
          images[node] = better ^ (images[node] & 1);
        }
        searching = options.budget?.spend(this.work) ?? true;
        this.work = 0;
      }
      for (let gate = firstWaiting[node]; gate !== 0; gate = nextWaiting[gate]) {
        const a = imageOf(images, fanin0[gate]);
        const b = imageOf(images, fanin1[gate]);
        images[gate] = aig.and(a, b);
        this.reference(images[gate] >> 1, fanouts[gate]);
        this.release(a >> 1, 1);
        this.release(b >> 1, 1);
      }
    }
    options.budget?.spend(WORK_PER_NODE * nodeCount);
    return derive(source, aig, images);
  }

  /** Whether the root's MFFC has a gate besides the root. If it has none, little can be saved. */
  protected hasPrivateFanin(root: number): boolean {
    const { aig, references } = this;
    const a = aig.fanin0[root] >> 1;
    const b = aig.fanin1[root] >> 1;
    return (references[a] === 1 && aig.isAnd(a)) || (references[b] === 1 && aig.isAnd(b));
  }

  /** Counts the gates of the root's MFFC above a cut, and leaves them dereferenced until `reattach`. */
  protected detach(root: number, leaves: Int32Array, from: number, to: number): number {
    const { aig, references, detached } = this;
    for (let at = from; at < to; at++) references[leaves[at]]++;
    detached.length = 0;
    detached.push(root);
    for (let next = 0; next < detached.length; next++) {
      const a = aig.fanin0[detached[next]] >> 1;
      const b = aig.fanin1[detached[next]] >> 1;
      if (--references[a] === 0) detached.push(a);
      if (--references[b] === 0) detached.push(b);
    }
    return detached.length;
  }

  protected reattach(leaves: Int32Array, from: number, to: number): void {
    const { aig, references, detached } = this;
    for (let at = 0; at < detached.length; at++) {
      references[aig.fanin0[detached[at]] >> 1]++;
      references[aig.fanin1[detached[at]] >> 1]++;
    }
    for (let at = from; at < to; at++) references[leaves[at]]--;
  }

  /** Whether a literal built while `root` is detached is worth taking, where `saved` gates die with the root. */
  protected pays(literal: Literal, root: number, saved: number, maxLevel: number): boolean {
    this.catchUp();
    const node = literal >> 1;
    if (node === root || this.levels[node] > maxLevel) return false;
    const before = this.references[root];
    const added = this.reference(node, 1);
    const readsRoot = this.references[root] > before;
    this.release(node, 1);
    if (readsRoot || added > saved) return false;
    return added < saved || this.options.zeroGain === true || this.levels[node] < this.levels[root];
  }

  /** Adds references to a node, and gives the number of gates that come to life. */
  private reference(node: number, count: number): number {
    this.catchUp();
    const { aig, references, stack } = this;
    if ((references[node] += count) > count || !aig.isAnd(node)) return 0;
    let revived = 0;
    for (let gate: number | undefined = node; gate !== undefined; gate = stack.pop(), revived++) {
      for (let pin = 0; pin < 2; pin++) {
        const fanin = (pin ? aig.fanin1[gate] : aig.fanin0[gate]) >> 1;
        if (references[fanin]++ === 0 && aig.isAnd(fanin)) stack.push(fanin);
        if (this.linked[gate]) continue;
        this.nextEdge[2 * gate + pin] = this.firstEdge[fanin];
        this.firstEdge[fanin] = 2 * gate + pin;
      }
      this.linked[gate] = 1;
    }
    return revived;
  }

  private release(node: number, count: number): void {
    const { aig, references, stack } = this;
    if ((references[node] -= count) > 0 || !aig.isAnd(node)) return;
    for (let gate: number | undefined = node; gate !== undefined; gate = stack.pop()) {
      const a = aig.fanin0[gate] >> 1;
      const b = aig.fanin1[gate] >> 1;
      if (--references[a] === 0 && aig.isAnd(a)) stack.push(a);
      if (--references[b] === 0 && aig.isAnd(b)) stack.push(b);
    }
  }

  /** Makes room for the nodes built since the last call, and gives them levels. */
  private catchUp(): void {
    const { aig } = this;
    if (this.levels.length < aig.nodeCount) {
      const room = aig.fanin0.length;
      this.references = grown(this.references, room);
      this.levels = grown(this.levels, room);
      this.firstEdge = grown(this.firstEdge, room);
      this.nextEdge = grown(this.nextEdge, 2 * room);
      this.linked = grown(this.linked, room);
    }
    const { levels } = this;
    for (let node = this.levelled; node < aig.nodeCount; node++) {
      levels[node] = 1 + Math.max(levels[aig.fanin0[node] >> 1], levels[aig.fanin1[node] >> 1]);
    }
    this.levelled = aig.nodeCount;
  }
}

function requiredLevels(network: Snapshot): Int32Array {
  const { aig } = network;
  const required = new Int32Array(aig.nodeCount).fill(aigDepth(network));
  for (let node = aig.nodeCount - 1; node >= aig.firstAnd; node--) {
    const a = aig.fanin0[node] >> 1;
    const b = aig.fanin1[node] >> 1;
    required[a] = Math.min(required[a], required[node] - 1);
    required[b] = Math.min(required[b], required[node] - 1);
  }
  return required;
}
