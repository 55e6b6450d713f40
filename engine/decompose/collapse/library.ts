import { type Edge, ONE } from '../../bdd/bdd.ts';
import { transfer } from '../../bdd/compose.ts';
import type { Literal } from '../../network/aig.ts';
import { Random } from '../../support/random.ts';
import type { CollapsedOutput } from './collapse.ts';

/** The largest prime below 2^26, so that the product of two residues is exact. */
const PRIME = 67_108_859;

/**
 * Hashes the functions of one output's BDD, by evaluating their multilinear polynomials at a fixed random point (Blum,
 * Chandra and Wegman). The hash does not depend on the variable order, so it finds equal functions in different BDDs.
 * Unlike simulation, it also tells apart functions that are almost always 0.
 */
export class FunctionHasher {
  readonly collapsed: CollapsedOutput;
  private readonly point: number[];
  private readonly values = [0];

  constructor(collapsed: CollapsedOutput) {
    this.collapsed = collapsed;
    this.point = collapsed.inputs.map((input) => new Random(input).below(PRIME));
  }

  /** A function and its complement have the same hash. */
  hash(f: Edge): number {
    const { values } = this;
    const { bdd } = this.collapsed;
    while (values.length <= f >> 1) values.push(-1);
    if (values[f >> 1] < 0) {
      const low = this.hash(bdd.low(f));
      const highEdge = bdd.high(f & ~1);
      const high = highEdge & 1 ? PRIME + 1 - this.hash(highEdge) : this.hash(highEdge);
      values[f >> 1] = (low + this.point[bdd.topVariable(f)] * ((high - low + PRIME) % PRIME)) % PRIME;
    }
    return values[f >> 1];
  }
}

/** The functions that are built so far, for whichever output. */
export class FunctionLibrary {
  private readonly built = new Map<number, { owner: CollapsedOutput; f: Edge; literal: Literal }>();

  /** It may be wrong, so it serves for estimates only. */
  mayHave(hasher: FunctionHasher, f: Edge): boolean {
    return this.built.has(hasher.hash(f));
  }

  /** The literal of a function. Unless an equal one is built already, `build` makes it from its regular edge. */
  literalOf(hasher: FunctionHasher, f: Edge, build: (regular: Edge) => Literal): Literal {
    if (f <= ONE) return f;
    const key = hasher.hash(f);
    const known = this.built.get(key);
    const isBuilt = known && areEqual(known.owner, known.f, hasher.collapsed, f & ~1);
    const literal = isBuilt ? known.literal : build(f & ~1);
    this.built.set(key, { owner: hasher.collapsed, f: f & ~1, literal });
    return literal ^ (f & 1);
  }
}

function areEqual(source: CollapsedOutput, f: Edge, target: CollapsedOutput, g: Edge): boolean {
  if (source === target) return f === g;
  let isWithin = true;
  const [copy] = transfer(source.bdd, [f], target.bdd, (variable) => {
    const same = target.inputs.indexOf(source.inputs[variable]);
    isWithin &&= same >= 0;
    return isWithin ? target.bdd.variable(same) : ONE;
  });
  return isWithin && copy === g;
}
