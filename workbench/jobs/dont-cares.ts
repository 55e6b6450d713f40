import { decodeCircuit } from '../../db/decode.ts';
import { type Bdd, type Edge, ONE, ZERO } from '../../engine/bdd/bdd.ts';
import { buildBdds } from '../../engine/bdd/build.ts';
import { logicInputNames, logicOutputNames } from '../../engine/network/ports.ts';
import { InputError } from '../../engine/support/errors.ts';
import type { DontCares } from '../api.ts';
import { analysisBudget } from './budget.ts';

const MOST_PRODUCTS = 40;

/** A variable's level, and its value in a product. */
type Factor = { level: number; value: boolean };

/** An output's don't cares as prime products, each found by widening a row that the earlier ones leave uncovered. */
export function dontCaresView({ logic, output }: { logic: Uint8Array; output: string }): DontCares {
  const { aig, ports, cares } = decodeCircuit(logic);
  const position = logicOutputNames(ports).indexOf(output);
  if (position < 0) throw new InputError(`the circuit has no output '${output}'`);
  const {
    bdd,
    roots: [care],
  } = buildBdds(aig, [cares[position]], analysisBudget());
  const products: Factor[][] = [];
  let uncovered = care ^ 1;
  while (uncovered !== ZERO && products.length < MOST_PRODUCTS) {
    let product = somePath(bdd, uncovered);
    for (const factor of product) {
      const wider = product.filter((other) => other !== factor);
      if (bdd.and(conjunction(bdd, wider), care) === ZERO) product = wider;
    }
    products.push(product);
    uncovered = bdd.and(uncovered, conjunction(bdd, product) ^ 1);
  }
  const names = logicInputNames(ports);
  const spelled = (product: Factor[]): string[] =>
    [...product]
      .sort((a, b) => bdd.order[a.level] - bdd.order[b.level])
      .map(({ level, value }) => `${value ? '' : '~'}${names[bdd.order[level]]}`);
  return { products: products.sort((a, b) => a.length - b.length).map(spelled), complete: uncovered === ZERO };
}

function somePath(bdd: Bdd, root: Edge): Factor[] {
  const path: Factor[] = [];
  for (let f = root; f !== ONE;) {
    const value = bdd.high(f) !== ZERO;
    path.push({ level: bdd.level(f), value });
    f = value ? bdd.high(f) : bdd.low(f);
  }
  return path;
}

function conjunction(bdd: Bdd, factors: readonly Factor[]): Edge {
  return factors.reduceRight(
    (rest, { level, value }) => (value ? bdd.node(level, ZERO, rest) : bdd.node(level, rest, ZERO)),
    ONE,
  );
}
