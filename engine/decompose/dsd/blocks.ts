import { type Bdd, type Edge, ONE, ZERO } from '../../bdd/bdd.ts';

export type Associative = 'or' | 'xor';

/**
 * A node of a normal decomposition tree. It stands for a regular BDD edge, so equal functions have one block. No OR
 * block has an OR among its actuals, no XOR block an XOR, and AND is a complemented OR.
 */
export interface Block {
  type: 'variable' | Associative | 'prime';
  /** Functions of disjoint supports, in the order of their top variables. Only an OR's may be complemented. */
  actuals: readonly Edge[];
  /** 1 where the regular edge is the complement of the OR of the actuals. */
  flip: number;
  /** The variables under the block. */
  support: number;
  /** For Max(F0, F1): the last walk that met the block in each cofactor's tree, and its place in that of F1. */
  metIn0: number;
  metIn1: number;
  parentIn1: Block | undefined;
  edgeIn1: Edge;
}

const WORK_PER_BLOCK = 25;

/** The blocks that are known for the functions of a BDD, which must not collect or reorder while they are in use. */
export class Blocks {
  readonly bdd: Bdd;
  private readonly known: (Block | undefined)[] = [];

  constructor(bdd: Bdd) {
    this.bdd = bdd;
  }

  has(f: Edge): boolean {
    return f <= ONE || this.known[f >> 1] !== undefined;
  }

  /** The block of a function that is decomposed and no constant. */
  of(f: Edge): Block {
    return this.known[f >> 1] as Block;
  }

  /** Records that f is this function of its actuals. */
  define(f: Edge, type: Block['type'], actuals: readonly Edge[]): void {
    let support = type === 'variable' ? 1 : 0;
    for (const actual of actuals) support += this.of(actual).support;
    // An array with wide gaps would turn into a dictionary.
    while (this.known.length <= f >> 1) this.known.push(undefined);
    const flip = type === 'or' ? f & 1 : 0;
    this.known[f >> 1] = { type, actuals, flip, support, metIn0: 0, metIn1: 0, parentIn1: undefined, edgeIn1: ZERO };
    this.bdd.budget.charge(WORK_PER_BLOCK + 2 * actuals.length);
  }

  /** The operands of f read as an OR or an XOR: its actuals where it is one, else f alone. An XOR's sign is left out. */
  terms(f: Edge, type: Associative): readonly Edge[] {
    const block = this.of(f);
    if (type === 'xor') return block.type === type ? block.actuals : [f & ~1];
    return block.type === type && block.flip === (f & 1) ? block.actuals : [f];
  }

  /** The OR or XOR of some of a block's actuals, a function that appears only implicitly in its tree. */
  combine(type: Associative, terms: readonly Edge[]): Edge {
    const { bdd } = this;
    const f = terms.reduceRight((rest, term) => (type === 'or' ? bdd.or(term, rest) : bdd.xor(term, rest)), ZERO);
    if (!this.has(f)) this.define(f, type, terms);
    return f;
  }
}
