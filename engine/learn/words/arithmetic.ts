import type { Literal } from '../../network/aig.ts';
import type { Route, RouteContext } from '../route.ts';
import type { OutputExamples } from '../sample.ts';
import type { InputWord } from './layouts.ts';
import { type Formula, type FormulaMatch, Recognizer } from './recognize.ts';

/** Up to here every precision is tried, and from here they grow by half. */
const FINE_PRECISIONS = 16;
/** An exact circuit that adds no more gates than this is not worth approximating. */
const CHEAP_GATES = 256;
/** An approximation is dropped if it keeps more than this share of the exact circuit's gates. */
const MOST_KEPT = 0.7;
/** What optimisation and pruning may still bring within the limit. */
const OVERSHOOT = 1.15;
/** Precisions to try beyond the first that does as well as the exact circuit on the sample. */
const SPARE_PLACES = 2;
const MOST_GATES = 100_000;
const MATCHES_BUILT = 2;

function describeWord(word: InputWord, names: readonly string[]): string {
  return word.length === 1 ? names[word[0]] : `{${names[word[word.length - 1]]}..${names[word[0]]}}`;
}

/** Such as `bit 7 of {a7..a0} * {b7..b0}`. */
function describe({ operation, layout, signed, bit, inverted }: FormulaMatch, names: readonly string[]): string {
  const formula = operation.formula.replace(/\b[abc]\b/g, (word) => describeWord(layout['abc'.indexOf(word)], names));
  const which = operation.width(layout.map((word) => word.length)) > 1 ? `bit ${bit} of ` : '';
  return `${inverted ? 'not ' : ''}${which}${signed ? 'signed ' : ''}${formula}`;
}

/** Proposes the exact circuit where its size allows, and cheaper ones that leave out the low columns. */
async function proposeMatch(match: FormulaMatch, { literals }: OutputExamples, context: RouteContext): Promise<void> {
  const { aig, propose } = context;
  const { operation, layout, signed, bit } = match;
  const operands = layout.map((word) => word.map((input) => literals[input]));
  const build = (precision: number): Literal =>
    operation.build({ aig, bit, signed, precision }, operands) ^ Number(match.inverted);
  const name = describe(match, context.names);
  const mostGates = Math.min(MOST_GATES, OVERSHOOT * context.maxGates);
  const exactPrecision = 2 * layout.flat().length;
  // A wide multiplier would take long to build only to be thrown away, so precision rises until the size is too much.
  let ladder: { literal: Literal; precision: number; gates: number }[] = [];
  for (let precision = 1; ; precision += precision < FINE_PRECISIONS ? 1 : precision >> 1) {
    await context.pause();
    const literal = build(precision);
    const gates = context.addedGates(literal);
    if (gates > mostGates) break;
    if (precision >= exactPrecision) {
      propose(literal, name);
      if (gates <= context.maxGates)
        ladder = ladder.filter((rung) => gates > CHEAP_GATES && rung.gates < MOST_KEPT * gates);
      break;
    }
    if (literal !== ladder.at(-1)?.literal) ladder.push({ literal, precision, gates });
  }
  let settled = 0;
  for (const { literal, precision } of ladder) {
    await context.pause();
    if (propose(literal, `${name}, to ${precision} places`) <= match.wrong && ++settled > SPARE_PLACES) return;
  }
}

/** Word-level arithmetic. The route remembers its formulas, since the outputs of a circuit are often bits of one. */
export function arithmeticRoute(): Route {
  const known: Formula[] = [];
  return async (sample, context) => {
    const matches = await new Recognizer(sample, context).recognize(known);
    for (const match of matches.slice(0, MATCHES_BUILT)) await proposeMatch(match, sample, context);
    const [best] = matches;
    if (best && !known.some(({ operation, layout }) => operation === best.operation && layout === best.layout)) {
      known.unshift(best);
    }
  };
}
