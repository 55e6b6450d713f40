import { listedNetwork } from '../network/circuit.ts';
import type { Method } from '../network/method.ts';
import { InputError } from '../support/errors.ts';
import type { Parameter } from './pass.ts';

export interface MethodEntry {
  name: string;
  summary: string;
  /** Whether it needs every output to be arithmetic in few inputs, which a design's logic seldom is. */
  isArithmetic?: true;
  /** A method's code is loaded on first use, so that the command line starts fast. */
  load: () => Promise<Method>;
}

export const METHOD_PARAMETERS: Record<string, Parameter> = {
  goal: { choices: ['area', 'depth'], help: 'what to prefer where the two pull apart (default: by --objective)' },
  variant: { default: 0, most: 1e9, help: "0 is the method's best guess, and each other number an unlike start" },
  build: { default: 1e9, least: 1, help: 'the most work before the mapping, past which the method gives up' },
  optimization: { default: 'full', choices: ['none', 'light', 'full'], help: 'how much an AIG is optimised first' },
  slack: { default: 0, most: 100, isFraction: true, help: 'the share of the least depth to give up for fewer cells' },
  covers: { default: 0, most: 1, help: 'whether to cover an AIG in several ways and keep the best' },
};

/** The portfolio, the command line's help and the workbench's form are all made from this table. */
export const METHODS: readonly MethodEntry[] = [
  { name: 'structural', summary: 'The logic as the file has it, optimised as an AIG', load: async () => listedNetwork },
  {
    name: 'polynomial',
    isArithmetic: true,
    summary: 'A tree of adders for outputs that are the bits of a sum, a product or a count',
    load: async () => (await import('../decompose/arithmetic/polynomial.ts')).polynomialMethod,
  },
  {
    name: 'symmetric',
    isArithmetic: true,
    summary: 'A count of each group of interchangeable inputs, and a function of the counts',
    load: async () => (await import('../decompose/arithmetic/symmetric.ts')).symmetricMethod,
  },
  {
    name: 'bound-set',
    summary: "Ashenhurst-Curtis decomposition that keeps don't cares open",
    load: async () => (await import('../decompose/bound-set/method.ts')).boundSetMethod,
  },
  {
    name: 'shannon',
    summary: 'Shannon expansion into packed multiplexers',
    load: async () => (await import('../decompose/shannon/method.ts')).shannonMethod,
  },
  {
    name: 'cover',
    summary: "A two-level cover under the don't cares, factored with shared divisors",
    load: async () => (await import('../optimize/cover/cover.ts')).coverMethod,
  },
  {
    name: 'bdd',
    summary: "A shared BDD, minimised under the don't cares",
    load: async () => (await import('../minimize/method.ts')).bddMethod,
  },
  {
    name: 'dsd',
    summary: 'Disjoint-support decomposition, block by block',
    load: async () => (await import('../decompose/dsd/method.ts')).dsdMethod,
  },
  {
    name: 'idd',
    summary: "AND, OR, XOR and MUX decompositions that keep don't cares open",
    load: async () => (await import('../decompose/idd/method.ts')).iddMethod,
  },
  {
    name: 'collapse',
    summary: 'A BDD for each output, decomposed again so that the outputs share logic',
    load: async () => (await import('../decompose/collapse/method.ts')).collapseMethod,
  },
  {
    name: 'kronecker',
    isArithmetic: true,
    summary: 'A decision diagram of multiplexers and XORs, over inputs that may be XORed first',
    load: async () => (await import('../decompose/arithmetic/kronecker.ts')).kroneckerMethod,
  },
];

export function methodNamed(name: string): MethodEntry {
  const method = METHODS.find((candidate) => candidate.name === name);
  if (method) return method;
  throw new InputError(`unknown method '${name}'; choose from auto, ${METHODS.map((known) => known.name).join(', ')}`);
}
