import { wordCount } from '../logic/bits.ts';
import { type Table, tableToWords } from '../logic/table.ts';
import type { Aig, Literal } from '../network/aig.ts';
import type { TableBuilder } from '../network/convert.ts';
import type { Random } from '../support/random.ts';
import { formLevel } from './form-timing.ts';
import { buildForm, DECOMPOSED_SUM, FACTORED, type Form, formOf, PLAIN_SUM } from './forms.ts';
import { TreeBuilder } from './supergates.ts';

/** How many unlike factored forms a function has to draw from. */
const RANDOM_STYLES = 4;
const DEPTH_STYLES = [FACTORED, DECOMPOSED_SUM, PLAIN_SUM];

const builders = new WeakMap<Aig, TreeBuilder>();

/** Builds a table of up to 15 variables in few gates: disjoint-support decomposition, then factored covers. */
export function factorTable(aig: Aig, table: Table, fanins: readonly Literal[]): Literal {
  return buildForm(builderFor(aig, true), tableForm(table, fanins.length, FACTORED), fanins);
}

/** Like `factorTable`, but with another structure from call to call. */
export function randomFactoring(random: Random): TableBuilder {
  return (aig, table, fanins) =>
    buildForm(builderFor(aig, true, random), tableForm(table, fanins.length, randomStyle(random)), fanins);
}

/** Builds a table so that it settles early, given the levels of its fan-ins. */
export function factorForDepth(aig: Aig, table: Table, fanins: readonly Literal[]): Literal {
  const builder = builderFor(aig, false);
  const forms = DEPTH_STYLES.map((style) => tableForm(table, fanins.length, style));
  const levels = forms.map((form) => {
    const arrivals = new Int32Array(form.nodeCount);
    fanins.forEach((fanin, index) => (arrivals[index + 1] = builder.level(fanin)));
    return formLevel(form, arrivals);
  });
  return buildForm(builder, forms[levels.indexOf(Math.min(...levels))], fanins);
}

export function randomStyle(random: Random): number {
  return FACTORED + random.below(RANDOM_STYLES);
}

function tableForm(table: Table, variables: number, style: number): Form {
  const words = new Int32Array(wordCount(variables));
  tableToWords(table, variables, words, 0);
  return formOf(words, 0, variables, style);
}

/** One builder for each graph, so that levels are worked out once. */
function builderFor(aig: Aig, sharesFirst: boolean, random?: Random): TreeBuilder {
  const builder = builders.get(aig) ?? new TreeBuilder(aig, sharesFirst);
  builders.set(aig, builder);
  builder.sharesFirst = sharesFirst;
  builder.random = random;
  return builder;
}
