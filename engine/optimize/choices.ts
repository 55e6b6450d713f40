import { Aig, type AigNetwork, type Literal } from '../network/aig.ts';
import { sweepCheaply } from '../sat/sweeper.ts';
import type { Budget } from '../support/budget.ts';
import type { ChoiceNetwork } from '../cuts/priority-cuts.ts';
import type { History } from './history.ts';
import { derive, imageOf, inputImages, type Snapshot } from './snapshot.ts';

const UNSEEN = -1;
const OPEN = -2;

/** Merges the nodes that can be proved equivalent at small cost. */
export function mergeEquivalent(network: Snapshot, budget: Budget): Snapshot {
  if (budget.exhausted) return network;
  const { reduced, copies } = sweepCheaply(network.aig, budget);
  return derive(network, reduced, copies);
}

/** The same networks under new names, which two nodes share if they shared one before or are proved equivalent. */
function withProvedNames(networks: readonly Snapshot[], budget: Budget, history?: History): Snapshot[] {
  const union = new Union(networks);
  const classes = networks.map((network) => union.add(network));
  const { copies } = sweepCheaply(union.aig, budget, union.heads());
  history?.recordImages(union.aig, copies);
  return networks.map((network, index) => ({
    ...network,
    names: classes[index].map((literal) => imageOf(copies, literal) + 2),
  }));
}

/**
 * One graph with the structures of several networks for the same outputs, the first preferred (Chatterjee et al.,
 * "Reducing structural bias in technology mapping"). Nodes are matched by name, and with a budget also by proof.
 * `history` hears what was proved.
 */
export function withChoices(networks: readonly Snapshot[], proofBudget?: Budget, history?: History): ChoiceNetwork {
  if (proofBudget) networks = withProvedNames(networks, proofBudget, history);
  const union = new Union(networks);
  const classes = networks.map((network) => union.add(network));
  const { aig, siblings, images } = union.order(networks[0].outputs.map((output) => imageOf(classes[0], output)));
  const translated = (index: number, literals: Literal[]): Literal[] =>
    literals.map((literal) => Math.max(-1, imageOf(images, imageOf(classes[index], literal))));
  const mapped = networks.findIndex((network) => network.mapping);
  const mapping = networks[mapped]?.mapping;
  return {
    aig,
    siblings,
    outputs: translated(0, networks[0].outputs),
    mapping: mapping && { ...mapping, literals: translated(mapped, mapping.literals) },
  };
}

/** Classes of equivalent nodes. The first node of a class stands for it, and is the only one that gates read. */
class Union {
  readonly aig: Aig;
  /** The literal of each node's class. */
  private readonly classes: Int32Array;
  private readonly nextMember: Int32Array;
  private readonly named = new Map<number, Literal>();
  private outputs: Literal[] | undefined;

  constructor(networks: readonly AigNetwork[]) {
    const gates = networks.reduce((sum, { aig }) => sum + aig.andCount, 0);
    this.aig = new Aig(networks[0].aig.inputCount, gates);
    this.classes = new Int32Array(this.aig.firstAnd + gates);
    this.classes.set(inputImages(this.aig));
    this.nextMember = new Int32Array(this.classes.length);
  }

  /** Marks with 1 the first node of each class. */
  heads(): Uint8Array {
    return Uint8Array.from(this.classes, (literal, node) => Number(literal === 2 * node));
  }

  /** Adds a network, and gives the class of each of its nodes. */
  add({ aig: source, names, outputs }: Snapshot): Int32Array {
    const { aig, classes, nextMember, named } = this;
    const images = inputImages(source);
    const known = new Int32Array(source.nodeCount).fill(-1);
    this.outputs?.forEach((literal, index) => (known[outputs[index] >> 1] = literal ^ (outputs[index] & 1)));
    for (let node = 0; node < source.firstAnd; node++) if (names?.[node]) named.set(names[node] >> 1, 2 * node);
    for (let node = source.firstAnd; node < source.nodeCount; node++) {
      const name = names ? names[node] : 0;
      const namesake = named.get(name >> 1);
      let image = namesake === undefined ? known[node] : namesake ^ (name & 1);
      const fresh = aig.nodeCount;
      const literal = aig.and(imageOf(images, source.fanin0[node]), imageOf(images, source.fanin1[node]));
      if (aig.nodeCount > fresh) {
        if (image < 0) image = literal;
        classes[fresh] = image;
        if (image !== literal && aig.isAnd(image >> 1)) {
          nextMember[fresh] = nextMember[image >> 1];
          nextMember[image >> 1] = fresh;
        }
      } else if (image < 0) image = imageOf(classes, literal);
      images[node] = image;
      if (name !== 0 && namesake === undefined) named.set(name >> 1, image ^ (name & 1));
    }
    this.outputs ??= outputs.map((output) => imageOf(images, output));
    return images;
  }

  /** Lists every class after all that its members read, and drops the members that would close a cycle. */
  order(roots: Literal[]): { aig: Aig; siblings: Int32Array; images: Int32Array } {
    const { aig, classes, nextMember } = this;
    const ordered = new Aig(aig.inputCount, aig.andCount);
    const siblings = new Int32Array(aig.nodeCount);
    const images = inputImages(aig).fill(UNSEEN, aig.firstAnd);
    /** A class in progress that this one cannot do without. */
    const blockers = new Int32Array(aig.nodeCount);
    const cursors = new Int32Array(aig.nodeCount);
    const usable = new Uint8Array(aig.nodeCount);
    const stack: number[] = [];
    const open = (head: number): void => {
      images[head] = OPEN;
      cursors[head] = head;
      stack.push(head);
    };
    const blockerOf = (head: number): number =>
      images[head] === OPEN ? head : images[head] === UNSEEN && images[blockers[head]] === OPEN ? blockers[head] : 0;
    const close = (head: number): void => {
      images[head] = UNSEEN;
      for (let member = head; member !== 0; member = nextMember[member]) {
        if (!usable[member]) continue;
        const literal = ordered.and(imageOf(images, aig.fanin0[member]), imageOf(images, aig.fanin1[member]));
        const phase = classes[member] & 1;
        if (images[head] >= 0) siblings[literal >> 1] = images[head] ^ phase;
        images[head] = literal ^ phase;
      }
    };
    for (const root of roots) {
      if (images[root >> 1] === UNSEEN) open(root >> 1);
      while (stack.length > 0) {
        const head = stack[stack.length - 1];
        const member = cursors[head];
        if (member === 0) {
          close(stack.pop() as number);
          continue;
        }
        const a = aig.fanin0[member] >> 1;
        const b = aig.fanin1[member] >> 1;
        const blocker = blockerOf(a) || blockerOf(b);
        if (blocker === 0 && (images[a] === UNSEEN || images[b] === UNSEEN)) {
          open(images[a] === UNSEEN ? a : b);
          continue;
        }
        usable[member] = blocker === 0 ? 1 : 0;
        // A head reads only earlier classes, so what blocks it is an open class further down the stack.
        if (member === head) blockers[head] = blocker;
        cursors[head] = nextMember[member];
      }
    }
    return { aig: ordered, siblings, images };
  }
}
