import { isSet, type JsonBit, type JsonCell } from './yosys-json.ts';
import { range } from '../support/arrays.ts';
import { modelOf } from '../targets/targets.ts';
import { type Design, inputsOf, isLogic, isOutput, outputsOf, type Patch } from './design.ts';
import { Polynomial } from './polynomial.ts';
import { Evaluator, operandOn, sumOf, type Term } from './sums.ts';
import { type Case, usesIn } from './uses.ts';
import { resized, signedWidth } from '../network/words.ts';

type ValueOf = (bit: JsonBit) => Polynomial;

const ONE = Polynomial.constant(1n);

/** The nets that may reach a cell's outputs without a clock. Of an instance without a fixed model, all may. */
function unclockedInputs(cell: JsonCell, { family }: Design): JsonBit[] {
  if (cell.type.startsWith('$')) return isLogic(cell) || /latch/i.test(cell.type) ? inputsOf(cell) : [];
  const model = modelOf(cell, family);
  const leads = (pin: string): boolean =>
    !model || model.timing !== undefined || model.paths?.some(({ from }) => from.test(pin)) === true;
  return Object.entries(cell.connections).flatMap(([pin, bits]) => (!isOutput(cell, pin) && leads(pin) ? bits : []));
}

/** Whether some nets depend on any of some cells within one clock cycle. */
export function dependsOn(design: Design, nets: readonly JsonBit[], cells: readonly JsonCell[]): boolean {
  const drivers = new Set(nets.map((net) => design.driverOf(net)));
  for (const driver of drivers)
    for (const net of driver ? unclockedInputs(driver, design) : []) drivers.add(design.driverOf(net));
  return cells.some((cell) => drivers.has(cell));
}

/** The values of nets in a case, through the gates that a patch adds. */
function valuesIn(selects: Case, patch: Patch): ValueOf {
  const known = new Map<JsonBit, Polynomial>(
    [...selects].map(([net, value]) => [net, Polynomial.constant(BigInt(value))]),
  );
  const valueOf: ValueOf = (net) => {
    if (!known.has(net)) known.set(net, gateValue(net) ?? Polynomial.of(net));
    return known.get(net) as Polynomial;
  };
  const choose = (select: JsonBit, one: Polynomial, zero: Polynomial): Polynomial =>
    zero.minus(valueOf(select).times(zero.minus(one)));
  const gateValue = (net: JsonBit): Polynomial | undefined => {
    const { type, connections: { A, B, S, Y } = {} } = patch.driverOf(net) ?? {};
    if (type === '$pos') return valueOf(A[Y.indexOf(net)] ?? '0');
    if (type === '$_NOT_') return ONE.minus(valueOf(A[0]));
    if (type === '$_AND_') return valueOf(A[0]).times(valueOf(B[0]));
    if (type === '$_OR_') return choose(A[0], ONE, valueOf(B[0]));
    if (type === '$_XOR_') return choose(A[0], ONE.minus(valueOf(B[0])), valueOf(B[0]));
    return type === '$_MUX_' ? choose(S[0], valueOf(B[0]), valueOf(A[0])) : undefined;
  };
  return valueOf;
}

/** A comparison is the sign of a difference, or the complement of that. */
export function differenceOf(cell: JsonCell): { terms: Term[]; width: number; isNegated: boolean } | undefined {
  if (!/^\$[lg][te]$/.test(cell.type)) return undefined;
  const [a, b] = ['A', 'B'].map((pin) => operandOn(cell, pin));
  const less = cell.type === '$lt' || cell.type === '$ge' ? 0n : -1n;
  return {
    terms: [
      { weight: 1n, factors: [a] },
      { weight: -1n, factors: [b] },
      { weight: less, factors: [] },
    ],
    width: Math.max(signedWidth(a), signedWidth(b)) + Number(a.signed),
    isNegated: cell.type[1] === 'g',
  };
}

/** The bit that a shifter gives at a position, when it shifts by a distance. */
export function shiftedBit(
  { type, connections: { A, Y }, parameters = {} }: JsonCell,
  position: number,
  distance: number,
): JsonBit {
  const signed = isSet(parameters.A_SIGNED);
  const from = type.endsWith('l') ? position - distance : position + distance;
  const isExtended = signed && (type === '$sshr' || from < Math.max(A.length, Y.length));
  return from < 0 ? '0' : (A[from] ?? (isExtended ? A[A.length - 1] : '0'));
}

/** Whether, with some values of the nets, each result bit of a removed operator is what the shared one gives in its place. */
function givesSame(own: JsonCell, shared: JsonCell, valueOf: ValueOf): boolean {
  const evaluator = new Evaluator(() => undefined, valueOf);
  const [ours, theirs] = [own.connections.Y, shared.connections.Y];
  const isBit = (net: JsonBit, at: number): boolean =>
    at < theirs.length && valueOf(net).equals(Polynomial.of(theirs[at]));
  const haveSame = (pin: string, signed: boolean): boolean => {
    const [a, b] = [own, shared].map((cell) => ({
      bits: cell.connections[pin],
      signed: signed && operandOn(cell, pin).signed,
    }));
    const width = Math.max(signedWidth(a), signedWidth(b));
    return resized(a, width).every((bit, at) => valueOf(bit).equals(valueOf(resized(b, width)[at])));
  };
  const [difference, sum, sharedSum] = [differenceOf(own), sumOf(own), sumOf(shared)];
  const totalsAgree = (terms: Term[], width: number): boolean =>
    sharedSum !== undefined && evaluator.total(terms, width).equals(evaluator.total(sharedSum.terms, width), width);
  if (sum) {
    const isComplement = (net: JsonBit, at: number): boolean =>
      at < theirs.length && valueOf(net).equals(ONE.minus(Polynomial.of(theirs[at])));
    const complement = [...sum.terms.map((term) => ({ ...term, weight: -term.weight })), { weight: -1n, factors: [] }];
    return ours.every(isBit)
      ? totalsAgree(sum.terms, ours.length)
      : ours.every(isComplement) && totalsAgree(complement, ours.length);
  }
  if (difference) {
    const { terms, width, isNegated } = difference;
    const sign = Polynomial.of(theirs[width - 1] ?? '0');
    const wanted = (at: number): Polynomial => (at > 0 ? Polynomial.of('0') : isNegated ? ONE.minus(sign) : sign);
    return (
      width <= theirs.length && ours.every((net, at) => valueOf(net).equals(wanted(at))) && totalsAgree(terms, width)
    );
  }
  if (/^\$(div|mod)/.test(own.type))
    return own.type === shared.type && ours.every(isBit) && haveSame('A', true) && haveSame('B', true);
  if (![own, shared].every(({ type }) => /^\$s?sh[lr]$/.test(type)) || !haveSame('B', false)) return false;
  const farthest = Math.max(...[own, shared].flatMap(({ connections: { A, Y } }) => [A.length, Y.length]));
  return ours.every((net, position) => {
    const place = theirs.findIndex((_, at) => isBit(net, at));
    const agrees = (distance: number): boolean => {
      const [a, b] = [shiftedBit(own, position, distance), shiftedBit(shared, place, distance)].map(valueOf);
      return a.equals(b);
    };
    return place >= 0 && range(farthest + 1).every(agrees);
  });
}

/**
 * Whether a patch that puts one operator in the place of several is right. For each of those, it goes through the cases in
 * which the result matters. The new multiplexers are then mere wires.
 */
export function keepsResults(patch: Patch, design: Design): boolean {
  const added = [...patch.added.values()];
  const [shared, ...others] = added.filter(({ type }) => type !== '$pos' && !type.startsWith('$_'));
  const read = added.flatMap(inputsOf).filter((net) => !patch.driverOf(net) || design.driverOf(net));
  if (others.length > 0 || dependsOn(design, read, patch.removed)) return false;
  const usesOf = usesIn(design);
  return patch.removed.every(
    (own) =>
      outputsOf(own).length === own.connections.Y.length &&
      usesOf(own).cases.every((selects) => givesSame(own, shared, valuesIn(selects, patch))),
  );
}
