import { FALSE, type Literal, TRUE } from '../../network/aig.ts';
import { factorTable } from '../../optimize/factor-table.ts';
import { columnInformation, countColumns, mostInformative } from '../information.ts';
import type { LearnerName } from '../options.ts';
import { cofactorCover, countIn, countingWork, type LabelledRows, xorCover } from '../rows.ts';
import type { LearnContext, OutputExamples } from '../sample.ts';
import { type BottomGate, findCompatibleGate, findInformativeGate, gateWord } from './bottom.ts';
import { chatterjeeTable, likelierLabel } from './chatterjee.ts';
import { isTopXor, type Unseen } from './top.ts';
import { type Variable, WorkingTable } from './working-table.ts';

export type DecompositionName = Exclude<LearnerName, 'auto'>;

/** The paper's max_sup: the widest table that we have a smallest graph for. */
const LEAF_SUPPORT = 4;
const PATTERN_WORK = 15;

const isConstant = ({ on, off }: LabelledRows): boolean => on.count === 0 || off.count === 0;
const without = (support: readonly Variable[], ...gone: Variable[]): Variable[] =>
  support.filter((variable) => !gone.includes(variable));

/** Algorithm 1 of Costamagna and De Micheli, with the lines that each of its four variants runs. */
export function decomposeExamples(
  sample: OutputExamples,
  method: DecompositionName,
  context: LearnContext,
): Promise<Literal> {
  const { aig, budget, random } = context;
  const table = new WorkingTable(sample);
  const unseen: Unseen | undefined = method === 'idsd' ? 'dontKnow' : method === 'dcdsd' ? 'dontCare' : undefined;
  const majority = ({ on, off }: LabelledRows): Literal => (likelierLabel(on.count, off.count, random) ? TRUE : FALSE);

  async function decompose(support: readonly Variable[], cover: LabelledRows): Promise<Literal> {
    if (isConstant(cover)) return cover.on.count > 0 ? TRUE : FALSE;
    await context.pause();
    if (!budget.spend(support.length * countingWork(cover))) return majority(cover);
    if (method === 'sd') return splitInOrder(support, cover);
    const columns = support.map(({ column }) => column);
    if (support.length <= LEAF_SUPPORT) {
      const literals = support.map(({ literal }) => literal);
      return factorTable(aig, chatterjeeTable(cover, columns, random), literals);
    }
    const counts = countColumns(cover, columns);
    const bits = columnInformation(cover, counts);
    const best = mostInformative(bits);
    if (best < 0) return majority(cover);
    const variable = support[best];
    const cofactors = cofactorsOf(cover, variable);
    // Top cases 1 to 4 have a constant cofactor, with which the multiplexer of a Shannon step is one gate.
    if (unseen === undefined || cofactors.some(isConstant)) return split(support, variable, cofactors);
    budget.spend(PATTERN_WORK * (cover.on.count + cover.off.count));
    const survey = { table, cover, patterns: table.patternsOf(cover), support, counts, bits };
    if (isTopXor(survey, variable, unseen)) {
      const rest = xorCover(cover, variable.column);
      table.assign(cover, variable, () => 0);
      return aig.xor(variable.literal, await decompose(without(support, variable), rest));
    }
    const gate = unseen === 'dontKnow' ? findInformativeGate(survey, context) : findCompatibleGate(survey, context);
    return gate ? decompose(substitute(support, cover, gate), cover) : split(support, variable, cofactors);
  }

  async function split(
    support: readonly Variable[],
    variable: Variable,
    [low, high]: LabelledRows[],
  ): Promise<Literal> {
    const rest = without(support, variable);
    const whenZero = await decompose(rest, low);
    return aig.mux(variable.literal, await decompose(rest, high), whenZero);
  }

  async function splitInOrder(support: readonly Variable[], cover: LabelledRows): Promise<Literal> {
    const first = support.findIndex(({ column }) => {
      const ones = countIn(cover.on, column) + countIn(cover.off, column);
      return ones > 0 && ones < cover.on.count + cover.off.count;
    });
    // No variable parts the rows: they contradict each other.
    if (first < 0) return majority(cover);
    return split(support.slice(first), support[first], cofactorsOf(cover, support[first]));
  }

  function substitute(support: readonly Variable[], cover: LabelledRows, gate: BottomGate): Variable[] {
    const { first, second } = gate;
    table.assign(cover, first, (word) => gateWord(gate.table, first.column[word], second.column[word]));
    table.assign(cover, second, () => 0);
    const literal = factorTable(aig, BigInt(gate.table), [first.literal, second.literal]);
    return [{ ...first, literal }, ...without(support, first, second)];
  }

  return decompose(table.variables, sample.cover);
}

function cofactorsOf(cover: LabelledRows, { column }: Variable): LabelledRows[] {
  return [cofactorCover(cover, column, 0), cofactorCover(cover, column, 1)];
}
