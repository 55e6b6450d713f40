import type { Design, Patch } from './design.ts';
import { controlsKey, type FlipFlop, flipFlopsOn } from './flip-flops.ts';
import { Polynomial } from './polynomial.ts';
import { Evaluator, sumCell, sumOf, type Term } from './sums.ts';
import type { JsonBit, JsonCell } from './yosys-json.ts';

/** The claim that a new register always holds the lowest bits of a sum of the design's own flip-flops. */
export interface PartialSum {
  states: JsonBit[];
  terms: Term[];
}

type Moment = 'start' | 'resetValue';

const ofBits = (bits: JsonBit[]): Term[] => [{ weight: 1n, factors: [{ bits, signed: false }] }];

/** What some terms come to when their flip-flops power up, or are reset. */
export function valueAt(terms: readonly Term[], flipFlops: ReadonlyMap<JsonBit, FlipFlop>, moment: Moment): bigint {
  const valueOf = (bit: JsonBit): Polynomial => Polynomial.of(flipFlops.get(bit)?.[moment] ? '1' : '0');
  return new Evaluator(() => undefined, valueOf).total(terms).bounds()[0];
}

/**
 * Whether a patch gives the sum that it removes. By induction, each claim holds at power-up, after a reset, and after a step
 * in which all of them held. Both sides of each step are worked out as polynomials.
 */
export function keepsPartialSums(patch: Patch, claims: readonly PartialSum[], design: Design): boolean {
  const read = [
    ...new Set(claims.flatMap(({ terms }) => terms.flatMap(({ factors }) => factors.flatMap(({ bits }) => bits)))),
  ];
  const old = flipFlopsOn(read, design);
  const added = flipFlopsOn(
    claims.flatMap(({ states }) => states),
    design,
    (net) => patch.driverOf(net),
  );
  if (!old || !added || [...old, ...added].some((own) => controlsKey(own) !== controlsKey(old[0]))) return false;
  const flipFlops = new Map([...old, ...added].map((own) => [own.state, own]));
  const claimed = new Map<JsonBit, JsonCell>();
  for (const { states, terms } of claims) {
    const cell = sumCell(terms);
    cell.connections.Y = states;
    for (const state of states) claimed.set(state, cell);
  }
  const now = new Evaluator((net) => claimed.get(net) ?? patch.driverOf(net));
  const next = new Evaluator(
    () => undefined,
    (bit) => Polynomial.of((flipFlops.get(bit) as FlipFlop).data),
  );
  const holds = ({ states, terms }: PartialSum): boolean => {
    const { length: width } = states;
    const data = states.map((state) => (flipFlops.get(state) as FlipFlop).data);
    const isSetAlike = (moment: Moment): boolean =>
      BigInt.asUintN(width, valueAt(terms, flipFlops, moment)) === valueAt(ofBits(states), flipFlops, moment);
    return (
      isSetAlike('start') && isSetAlike('resetValue') && now.total(ofBits(data), width).equals(next.total(terms), width)
    );
  };
  const [wanted, ...others] = patch.removed.map(sumOf);
  if (!wanted || others.length > 0 || !claims.every(holds)) return false;
  const { terms, output } = wanted;
  const given = sumOf(patch.driverOf(output[0]));
  return (
    given?.output.join() === output.join() &&
    now.total(given.terms, output.length).equals(new Evaluator(() => undefined).total(terms), output.length)
  );
}
