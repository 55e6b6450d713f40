import { variableWord, wordCount } from '../logic/bits.ts';
import { irredundantCubes } from '../logic/isop.ts';
import { cofactorWord, cofactorWords, swapWordVariables, wordsDependOn } from '../logic/table-words.ts';
import { Aig, FALSE, type Literal, markCones, TRUE } from '../network/aig.ts';
import { range } from '../support/arrays.ts';
import { Random } from '../support/random.ts';
import { cubeLiterals, factorCubes } from './factor-cubes.ts';
import { imageOf } from './snapshot.ts';
import { buildSmallest, PINS } from './structures.ts';
import { findSupergates, type Supergate, type TreeBuilder } from './supergates.ts';

/** A way to build a small function from wide gates. Nodes 1 to n are its variables. */
export interface Form {
  gates: Supergate[];
  output: Literal;
  nodeCount: number;
  /** The AND gates that it takes. */
  size: number;
}

// How a form is made. All but PLAIN_SUM begin with a disjoint-support decomposition, and differ on its prime blocks.
export const PLAIN_SUM = 0;
export const DECOMPOSED_SUM = 1;
/** The smallest factored form found. The styles above this one are seeds for unlike factored forms. */
export const FACTORED = 2;

/** Shannon expansion is tried beside factoring on blocks of up to so many variables. */
const EXPANSION_VARIABLES = 6;
const CUBE_LIMIT = 100;
const CACHE_LIMIT = 1 << 15;

const cache = new Map<number, { table: Int32Array; variables: number; style: number; form: Form }>();

/** A form for the truth table at `bits[at]`. It depends on the table and style alone, so the cache changes no result. */
export function formOf(bits: Int32Array, at: number, variables: number, style: number): Form {
  const words = wordCount(variables);
  let hash = variables + 16 * style;
  for (let word = 0; word < words; word++) hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) ^ bits[at + word];
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >> 2;
  const known = cache.get(hash);
  if (known?.variables === variables && known.style === style) {
    let word = 0;
    while (word < words && known.table[word] === bits[at + word]) word++;
    if (word === words) return known.form;
  }
  const table = bits.slice(at, at + words);
  const form = new FormMaker(variables, style, style > FACTORED ? new Random(hash) : undefined).make(table);
  if (cache.size >= CACHE_LIMIT) cache.clear();
  cache.set(hash, { table, variables, style, form });
  return form;
}

export function buildForm(builder: TreeBuilder, form: Form, fanins: ArrayLike<Literal>): Literal {
  const images = new Int32Array(form.nodeCount);
  images.set(fanins, 1);
  builder.build(form.gates, images);
  return imageOf(images, form.output);
}

class FormMaker {
  private readonly aig: Aig;
  private readonly style: number;
  private readonly random: Random | undefined;

  constructor(variables: number, style: number, random: Random | undefined) {
    this.aig = new Aig(variables, 6);
    this.style = style;
    this.random = random;
  }

  make(table: Int32Array): Form {
    const { aig } = this;
    const inputs = range(aig.inputCount).map((index) => aig.input(index));
    const output = this.style === PLAIN_SUM ? this.prime(table, inputs) : this.decompose(table, inputs);
    const gates = findSupergates({ aig, outputs: [output] });
    const size = gates.reduce((sum, { isXor, operands }) => sum + (isXor ? 3 : 1) * (operands.length - 1), 0);
    return { gates, output, nodeCount: aig.nodeCount, size };
  }

  private decompose(source: Int32Array, sourceInputs: readonly Literal[]): Literal {
    const whole = source.slice();
    const inputs: Literal[] = [];
    for (let variable = 0; variable < sourceInputs.length; variable++) {
      if (!wordsDependOn(whole, 0, whole.length, variable)) continue;
      if (inputs.length < variable) swapWordVariables(whole, 0, whole.length, inputs.length, variable);
      inputs.push(sourceInputs[variable]);
    }
    if (inputs.length === 0) return whole[0] ? TRUE : FALSE;
    const table = whole.length > wordCount(inputs.length) ? whole.slice(0, wordCount(inputs.length)) : whole;
    return this.peelVariable(table, inputs) ?? this.mergePair(table, inputs) ?? this.prime(table, inputs);
  }

  /** Splits off a variable that is ANDed, ORed or XORed with the rest. */
  private peelVariable(table: Int32Array, inputs: Literal[]): Literal | undefined {
    for (let variable = 0; variable < inputs.length; variable++) {
      let [any0, any1, all0, all1, opposite] = [0, 0, -1, -1, -1];
      for (let word = 0; word < table.length; word++) {
        const low = cofactorWord(table, word, variable, 0);
        const high = cofactorWord(table, word, variable, 1);
        any0 |= low;
        any1 |= high;
        all0 &= low;
        all1 &= high;
        opposite &= low ^ high;
      }
      if (any0 === 0 || any1 === 0 || all0 === -1 || all1 === -1) return this.expand(table, inputs, variable);
      if (opposite === -1)
        return this.aig.xor(inputs[variable], this.decompose(cofactorWords(table, variable, 0), inputs));
    }
    return undefined;
  }

  /** Joins two variables that matter only through their AND or XOR. */
  private mergePair(table: Int32Array, inputs: Literal[]): Literal | undefined {
    const { aig } = this;
    for (let a = 1; a < inputs.length; a++) {
      const halves = [cofactorWords(table, a, 0), cofactorWords(table, a, 1)];
      for (let b = 0; b < a; b++) {
        const quarter = (row: number, word: number): number => cofactorWord(halves[row >> 1], word, b, row & 1);
        const same = (row: number, other: number): boolean => {
          for (let word = 0; word < table.length; word++) if (quarter(row, word) !== quarter(other, word)) return false;
          return true;
        };
        const evenAgree = same(0, 3);
        const oddAgree = same(1, 2);
        if (!evenAgree && !oddAgree) continue;
        const isXor = evenAgree && oddAgree;
        // The row that stands apart from the other three, or any row where the XOR is 1.
        const apart = isXor
          ? 1
          : evenAgree
            ? same(0, 1)
              ? 2
              : same(0, 2)
                ? 1
                : -1
            : same(1, 0)
              ? 3
              : same(1, 3)
                ? 0
                : -1;
        if (apart < 0) continue;
        const joined = isXor
          ? aig.xor(inputs[a], inputs[b])
          : aig.and(inputs[a] ^ (apart >> 1) ^ 1, inputs[b] ^ (apart & 1) ^ 1);
        const merged = table.map(
          (_, word) =>
            (variableWord(b, word) & quarter(apart, word)) | (~variableWord(b, word) & quarter(apart ^ 1, word)),
        );
        return this.decompose(merged, inputs.with(b, joined));
      }
    }
    return undefined;
  }

  private prime(table: Int32Array, inputs: Literal[]): Literal {
    const { aig, random } = this;
    const candidates: Literal[] = [];
    if (this.style >= FACTORED && inputs.length <= PINS) return buildSmallest(aig, table[0] & 0xffff, inputs, random);
    let limit = CUBE_LIMIT;
    for (const complement of [0, 1]) {
      const cubes = irredundantCubes(complement ? table.map((word) => ~word) : table, inputs.length, limit);
      if (!cubes) continue;
      limit = Math.min(limit, 2 * cubes.length);
      const sum =
        this.style < FACTORED
          ? aig.orAll(cubes.map((cube) => aig.andAll(cubeLiterals(cube, inputs))))
          : factorCubes(aig, cubes, inputs, random);
      candidates.push(sum ^ complement);
    }
    if (candidates.length === 0 || (this.style >= FACTORED && inputs.length <= EXPANSION_VARIABLES)) {
      candidates.push(this.expand(table, inputs, this.splittingVariable(table, inputs.length)));
    }
    const sizes = candidates.map((root) => this.coneSize(root) + (random ? 3 * random.fraction() : 0));
    return candidates[sizes.indexOf(Math.min(...sizes))];
  }

  private expand(table: Int32Array, inputs: Literal[], variable: number): Literal {
    const low = this.decompose(cofactorWords(table, variable, 0), inputs);
    return this.aig.mux(inputs[variable], this.decompose(cofactorWords(table, variable, 1), inputs), low);
  }

  /** The variable whose cofactors depend on the fewest others. */
  private splittingVariable(table: Int32Array, count: number): number {
    const supports = range(count).map((variable) => {
      let support = this.random ? 1.5 * this.random.fraction() : 0;
      for (const value of [0, 1]) {
        const half = cofactorWords(table, variable, value);
        for (let other = 0; other < count; other++) if (wordsDependOn(half, 0, half.length, other)) support++;
      }
      return support;
    });
    return supports.indexOf(Math.min(...supports));
  }

  private coneSize(root: Literal): number {
    return markCones(this.aig, [root]).reduce((sum, mark) => sum + mark, 0);
  }
}
