import { Bdd, type Edge, edgesOf, type Isf } from '../bdd/bdd.ts';
import { transfer } from '../bdd/compose.ts';
import { bddSize, support } from '../bdd/measure.ts';
import { reorder, sift } from '../bdd/sift.ts';
import { attempt } from '../support/errors.ts';
import type { Random } from '../support/random.ts';
import { SHARING_RULE } from './heuristics.ts';
import { matchLevels } from './levels.ts';
import { edgesOfSets, isFullySpecified, type Sets, setsOf, withinListedSupport, withoutVariables } from './sets.ts';
import { matchSiblings, OSM_BT } from './siblings.ts';

/** Covers of all outputs, in a BDD of their own. */
export interface SharedCover {
  bdd: Bdd;
  roots: Edge[];
  size: number;
}

interface OrderSearchOptions {
  random: Random;
  /** The work to spend, within the BDD's own budget. */
  work: number;
  /** The search ends after so many moves in a row that gain nothing. */
  patience: number;
  /** Drops every variable that an output can do without, even where its BDD grows. */
  leastSupport?: boolean;
}

/** A care set wider than this is first projected on its output's own inputs, to keep the on-set small. */
const WIDE_CARE = 32;
/** A move is followed up by sifting only if it comes this close. */
const PROMISING = 1.05;
/** The share of moves that change supports. The others move a block of neighbouring variables. */
const SUPPORT_MOVES = 0.3;
const LONGEST_BLOCK = 3;

/**
 * A small shared BDD that covers every output, under an order chosen for the size after minimisation. It reorders and
 * collects `bdd`, keeping `outputs`. Out of budget, it gives the best so far, and only where even the listed
 * values cannot be copied does it throw `LimitError`.
 */
export function minimizeShared(bdd: Bdd, outputs: readonly Isf[], options: OrderSearchOptions): SharedCover {
  const search = new OrderSearch(bdd, outputs, options);
  attempt(() => search.run());
  return search.best;
}

/** Where the search stands: the outputs with some variables dropped, and their cover. */
interface Position {
  functions: Sets[];
  cover: SharedCover;
}

/**
 * Sifting a cover finds a better order for it, and minimising again under that order finds a better cover. Where the
 * two have settled, a random move takes a variable elsewhere or changes which inputs an output reads.
 */
class OrderSearch {
  best: SharedCover;
  private readonly bdd: Bdd;
  private readonly outputs: readonly Isf[];
  private readonly options: OrderSearchOptions;
  private readonly lastWork: number;
  private whole: Sets[] = [];
  /** The functions of the position to fall back on, which must outlive a move that fails. */
  private accepted: Sets[] = [];

  constructor(bdd: Bdd, outputs: readonly Isf[], options: OrderSearchOptions) {
    this.bdd = bdd;
    this.outputs = outputs;
    this.options = options;
    this.lastWork = bdd.budget.spent + options.work;
    this.best = this.copied(outputs.map(({ value }) => value));
  }

  run(): void {
    const { bdd, outputs, options } = this;
    const plain = this.kept(this.copied(outputs.map((isf) => matchSiblings(bdd, isf, OSM_BT))));
    this.sifted(plain.size <= this.best.size ? plain : this.best);
    this.moveTo(this.best.bdd.order, []);
    this.whole = outputs.map((isf) =>
      setsOf(bdd, support(bdd, [isf.care]).length > WIDE_CARE ? withinListedSupport(bdd, isf) : isf),
    );
    const variables = support(bdd, edgesOfSets(this.whole));
    if (variables.length === 0) return;

    const dropOrder = options.leastSupport ? options.random.shuffle([...variables]) : variables.toReversed();
    const narrow = this.whole.map((sets) => withoutVariables(bdd, sets, dropOrder));
    let here = this.positionOf(narrow);
    if (options.leastSupport) this.best = here.cover;
    else if (narrow.some((sets, output) => sets.on !== this.whole[output].on || sets.off !== this.whole[output].off)) {
      const wide = this.positionOf(this.whole);
      if (wide.cover.size < here.cover.size) here = wide;
    }
    here = this.settled(here);
    for (let failures = 0; failures < options.patience && this.workLeft > 0; failures++) {
      this.accepted = here.functions;
      let there = this.neighbour(here, variables);
      if (there.cover.size <= PROMISING * here.cover.size) there = this.settled(there);
      if (there.cover.size < here.cover.size) failures = -1;
      if (there.cover.size <= here.cover.size) here = there;
    }
  }

  private get workLeft(): number {
    return this.lastWork - this.bdd.budget.spent;
  }

  private settled(position: Position): Position {
    while (this.workLeft > 0) {
      const before = position.cover.size;
      this.sifted(position.cover);
      if (position.cover.size === before) break;
      if (position.functions.every(isFullySpecified)) continue;
      this.moveTo(position.cover.bdd.order, position.functions);
      const next = this.positionOf(position.functions);
      if (next.cover.size >= position.cover.size) break;
      position = next;
    }
    return position;
  }

  private neighbour({ functions, cover }: Position, variables: readonly number[]): Position {
    const { random, leastSupport } = this.options;
    const order = [...cover.bdd.order];
    const free = this.whole.flatMap((sets, output) => (isFullySpecified(sets) ? [] : [output]));
    if (free.length > 0 && random.chance(SUPPORT_MOVES)) {
      this.moveTo(order, functions);
      const dropped = random.shuffle([...variables]).slice(0, leastSupport || random.chance(0.7) ? undefined : 0);
      const changed = new Set(random.shuffle(free).slice(0, 1 + random.below(random.chance(0.5) ? 2 : free.length)));
      return this.positionOf(
        functions.map((sets, output) =>
          changed.has(output) ? withoutVariables(this.bdd, this.whole[output], dropped) : sets,
        ),
      );
    }
    const start = order.indexOf(random.pick(variables));
    const block = order.splice(start, 1 + random.below(LONGEST_BLOCK));
    order.splice(random.below(Math.min(order.length, variables.length) + 1), 0, ...block);
    this.moveTo(order, functions);
    return this.positionOf(functions);
  }

  private moveTo(order: readonly number[], functions: readonly Sets[]): void {
    reorder(
      this.bdd,
      [...edgesOf(this.outputs), ...edgesOfSets([...this.whole, ...this.accepted, ...functions])],
      order,
    );
  }

  private positionOf(functions: Sets[]): Position {
    const covers = functions.every(isFullySpecified) ? functions : matchLevels(this.bdd, functions, SHARING_RULE);
    return { functions, cover: this.kept(this.copied(covers.map(({ on }) => on))) };
  }

  private copied(covers: readonly Edge[]): SharedCover {
    const bdd = new Bdd(this.bdd.variableCount, this.bdd.budget, this.bdd.order);
    const roots = transfer(this.bdd, covers, bdd);
    return { bdd, roots, size: bddSize(bdd, roots) };
  }

  private sifted(cover: SharedCover): void {
    sift(cover.bdd, cover.roots, { work: this.workLeft });
    cover.size = cover.bdd.nodeCount;
    this.kept(cover);
  }

  private kept(cover: SharedCover): SharedCover {
    if (cover.size < this.best.size) this.best = cover;
    return cover;
  }
}
