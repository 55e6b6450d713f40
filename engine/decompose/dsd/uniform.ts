import type { Edge } from '../../bdd/bdd.ts';
import type { Block, Blocks } from './blocks.ts';

const WORK_PER_VARIABLE = 6;

/** Compares the trees of two cofactors, neither of them constant, to find their uniform-support functions. */
export class CofactorTrees {
  private readonly blocks: Blocks;
  private walk = 0;

  constructor(blocks: Blocks) {
    this.blocks = blocks;
  }

  /** Marks the two trees, for the questions below. */
  compare(low: Edge, high: Edge): void {
    const { blocks } = this;
    this.walk++;
    this.markLow(blocks.of(low));
    this.markHigh(high, undefined);
    blocks.bdd.budget.charge(WORK_PER_VARIABLE * (blocks.of(low).support + blocks.of(high).support));
  }

  /** Whether a function in the tree of cofactor `side` shares no variable with the other cofactor. */
  isExclusive(f: Edge, side: number): boolean {
    const block = this.blocks.of(f);
    if ((side ? block.metIn0 : block.metIn1) === this.walk) return false;
    for (const actual of block.actuals) if (!this.isExclusive(actual, side)) return false;
    return true;
  }

  /** Whether the other cofactor reads every variable of a function in the tree of cofactor `side`. */
  isInside(f: Edge, side: number): boolean {
    const block = this.blocks.of(f);
    if ((side ? block.metIn0 : block.metIn1) === this.walk) return true;
    return block.type !== 'variable' && block.actuals.every((actual) => this.isInside(actual, side));
  }

  /** Max(F0, F1), the maximal uniform-support functions (Definition 5.2), as regular edges in no order. */
  maximal(low: Edge, high: Edge): Edge[] {
    const found: Edge[] = [];
    this.collect(low, 0, found);
    this.collect(high, 1, found);
    return found;
  }

  private markLow(block: Block): void {
    block.metIn0 = this.walk;
    for (const actual of block.actuals) this.markLow(this.blocks.of(actual));
  }

  private markHigh(f: Edge, parent: Block | undefined): void {
    const block = this.blocks.of(f);
    block.metIn1 = this.walk;
    block.parentIn1 = parent;
    block.edgeIn1 = f;
    for (const actual of block.actuals) this.markHigh(actual, block);
  }

  /** What both trees hold is collected from that of F0 alone. */
  private collect(f: Edge, side: number, found: Edge[]): void {
    const { blocks, walk } = this;
    const block = blocks.of(f);
    const { type, actuals } = block;
    if (block.metIn0 === walk && block.metIn1 === walk) {
      if (side === 0) found.push(f & ~1);
    } else if (this.isExclusive(f, side)) found.push(f & ~1);
    else if (type === 'prime') for (const actual of actuals) this.collect(actual, side, found);
    else if (type !== 'variable') {
      // Actuals join where the other cofactor reads none of them, or has them under one block of this type too.
      const groups = new Map<Block, Edge[]>();
      for (const actual of actuals) {
        const { metIn1, parentIn1, edgeIn1 } = blocks.of(actual);
        const isAlike = side === 0 && metIn1 === walk && parentIn1?.type === type && edgeIn1 === actual;
        const key = isAlike ? parentIn1 : this.isExclusive(actual, side) ? block : undefined;
        if (key === undefined) this.collect(actual, side, found);
        else if (!groups.get(key)?.push(actual)) groups.set(key, [actual]);
      }
      for (const terms of groups.values()) found.push(blocks.combine(type, terms) & ~1);
    }
  }
}
