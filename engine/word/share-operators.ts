import type { JsonBit, JsonCell } from './yosys-json.ts';
import { groupBy, range } from '../support/arrays.ts';
import { dependsOn } from './check-sharing.ts';
import { Builder } from './builder.ts';
import type { Chooser, Way } from './choices.ts';
import { type Design, inputsOf, Patch } from './design.ts';
import type { WordContext } from './pass.ts';
import { CHAIN_BITS_PER_LEVEL, estimateOf, LUTS_PER_LEG, type WordTiming } from './estimates.ts';
import { ADDER_PINS, type Operator, operatorOf, type OperandBits, sharedCell } from './operators.ts';
import { conflict, type Uses, usesIn } from './uses.ts';

/** The LUTs that the selects of one more operator take. */
const LUTS_PER_SELECT = 2;
/** So many operators are tried as the next member of a group, those with an operand in common first. */
const MOST_PARTNERS = 8;
const MOST_MEMBERS = 16;
/** A group may pay only with a third or fourth member, so it grows by so many that gain nothing. */
const PATIENCE = 3;

interface Member extends Operator, Uses {}

/** Operators as one, with the pins that each puts on it. */
interface Group {
  members: Member[];
  widths: number[];
  pins: OperandBits[][];
  /** The members that take the complement of its result. */
  negated: Set<Member>;
}

interface Rated {
  group: Group;
  shared: Way;
  separate: Way;
  /** The share by which the design's cost shrinks. */
  gain: number;
}

const NOUNS: Record<string, string> = {
  adder: 'adder',
  shifter: 'shifter',
  $mul: 'multiplier',
  $div: 'divider',
  $mod: 'divider',
};

const savedBy = ({ separate, shared }: Rated): number => separate.luts - shared.luts;

const isNet = (bit: JsonBit): boolean => typeof bit === 'number';

/** The members that put each value on one bit of a pin. */
function legsAt({ pins }: Pick<Group, 'pins'>, pin: number, bit: number): [JsonBit, number[]][] {
  const members = range(pins.length).filter((member) => bit < pins[member][pin].length);
  return [...groupBy(members, (member) => pins[member][pin][bit])];
}

/** Chooses which operators to share, by the sizes and delays of the design as it was given. */
class Planner {
  private readonly design: Design;
  private readonly timing: WordTiming;
  private readonly chooser: Chooser;
  private readonly hasLogicCells: boolean;
  /** The comparisons, by their operands. One shares its chain with a subtraction of the same. */
  private readonly comparisons: Map<string, JsonCell[]>;

  constructor({ design, survey, chooser, hasLogicCells }: WordContext) {
    const cells = Object.values(design.cells);
    this.design = design;
    this.timing = survey.timing;
    this.chooser = chooser;
    this.hasLogicCells = hasLogicCells;
    this.comparisons = groupBy(
      cells.filter(({ type }) => /^\$[lg][te]$/.test(type)),
      operandsKey,
    );
  }

  /** Adds the partner that gains most, for as long as one does. Undefined where the operator is best left alone. */
  groupOf(first: Member, candidates: readonly Member[]): Rated | undefined {
    let best: Rated | undefined;
    let smallest: Rated | undefined;
    const own = new Set(inputsOf(first.cell));
    const isRelated = ({ cell }: Member): boolean => inputsOf(cell).some((net) => own.has(net));
    let left = [...candidates.filter(isRelated), ...candidates.filter((other) => !isRelated(other))];
    for (
      let members = [first];
      members.length < Math.min(MOST_MEMBERS, (best?.group.members.length ?? 1) + PATIENCE);
    ) {
      left = left.filter((other) => areExclusive(members[members.length - 1], other));
      const trials = left.slice(0, MOST_PARTNERS).map((other) => this.rated(this.grouped([...members, other])));
      const next = trials.sort((a, b) => b.gain - a.gain).find(({ group }) => !this.closesLoop(group));
      if (!next) break;
      ({ members } = next.group);
      if (next.gain > (best?.gain ?? 0)) best = next;
      if (savedBy(next) > (smallest ? savedBy(smallest) : 0)) smallest = next;
    }
    const found = best ?? smallest;
    if (!found || !this.chooser.prefers(found.shared, found.separate)) return undefined;
    this.timing.longest = Math.max(this.timing.longest, found.shared.path);
    return found;
  }

  private grouped(members: Member[]): Group {
    const widths = members[0].widths.map((_, at) => Math.max(...members.map((member) => member.widths[at])));
    const pins: OperandBits[][] = [];
    const negated = new Set<Member>();
    for (const member of members) {
      const ways = member.forms(widths).map((form) => {
        const size = this.multiplexerSize({ widths, pins: [...pins, form.pins] }, false);
        return { form, size: size + (form.isNegated ? member.cell.connections.Y.length : 0) };
      });
      const [{ form }] = ways.sort((a, b) => a.size - b.size);
      pins.push(form.pins);
      if (form.isNegated) negated.add(member);
    }
    return { members, widths, pins, negated };
  }

  private multiplexerSize(group: Pick<Group, 'widths' | 'pins'>, isAdder: boolean): number {
    const signs = isAdder ? legsAt(group, ADDER_PINS.SUBTRACTS, 0) : [];
    const inverts = signs.length > 1 || (this.hasLogicCells && signs[0]?.[0] === '1');
    const sizes = group.widths.slice(1).flatMap((width, pin) =>
      range(width).map((bit) => {
        const legs = legsAt(group, pin, bit);
        const nets = legs.filter(([value]) => isNet(value)).length;
        const isInverted = inverts && pin === ADDER_PINS.B;
        return nets === 0 || (legs.length === 1 && !isInverted)
          ? 0
          : Math.max(1, LUTS_PER_LEG * (nets + Number(isInverted) - 0.5));
      }),
    );
    return sizes.reduce((sum, size) => sum + size, 0);
  }

  /** What the members take as they are. */
  private separateSize({ members }: Group): number {
    const cells = members.map(({ cell }) => cell);
    const [chains, inverted] = [new Set<string>(), new Set<string>()];
    const sizes = members.map(({ cell, kind, widths: [width] }) => {
      if (kind !== 'adder') return estimateOf(cell).size;
      if (cell.type === '$add') return width;
      const key = operandsKey(cell);
      const hasChain =
        chains.size === chains.add(key).size || this.comparisons.get(key)?.some((other) => !cells.includes(other));
      const subtracted = (cell.connections.B ?? cell.connections.A).filter(isNet);
      const needsInverters = this.hasLogicCells && inverted.size < inverted.add(subtracted.join()).size;
      return (hasChain ? 0 : width) + (needsInverters ? subtracted.length : 0);
    });
    // Results that met in one multiplexer become one of its legs.
    const legs = members.map((member, at) => {
      const meets = members.slice(0, at).some((other) => [...other.ends].some((end) => member.ends.has(end)));
      return meets && member.kind !== 'shifter' ? LUTS_PER_LEG * member.cell.connections.Y.length : 0;
    });
    return [...sizes, ...legs].reduce((sum, size) => sum + size, 0);
  }

  private rated(group: Group): Rated {
    const { timing } = this;
    const { members, widths, pins } = group;
    const [{ kind }] = members;
    const anyPins = pins.reduce((all, own) => all.map((pin, at) => (own[at].length > pin.length ? own[at] : pin)));
    const cell = sharedCell(kind, anyPins);
    const shared = estimateOf({
      ...cell,
      port_directions: { Y: 'output' },
      connections: { ...cell.connections, Y: new Array<JsonBit>(widths[0]).fill('x') },
    });
    // In a logic cell, the sum's own LUT has a pin to spare for complementing it.
    const complements = this.hasLogicCells
      ? 0
      : Math.max(0, ...[...group.negated].map(({ cell }) => cell.connections.Y.length));
    const luts =
      shared.size + this.multiplexerSize(group, kind === 'adder') + LUTS_PER_SELECT * members.length + complements;
    // In a chain, a bit has the time of the carries below it to spare.
    const ripple = kind === 'adder' ? 1 / CHAIN_BITS_PER_LEVEL : 0;
    const ready = Math.max(
      timing.arrivalOf(selectsOf(members)),
      ...members.flatMap(({ cell }) =>
        ['A', 'B'].flatMap((pin) =>
          (cell.connections[pin] ?? []).map((bit, at) => timing.arrivalOf([bit]) - at * ripple),
        ),
      ),
    );
    const height = Math.max(
      ...members.flatMap((member) =>
        member
          .result(range(widths[0]))
          .map((place, at) => Number(place) * ripple + timing.heightOf([member.cell.connections.Y[at]])),
      ),
    );
    // The multiplexers before it take a level, and those after it lose some legs.
    const muxes =
      Number(this.multiplexerSize({ widths: widths.slice(0, 3), pins }, false) > 0) -
      Math.min(1, Math.log2(members.length) / 2);
    const path = ready + muxes + shared.delay - widths[0] * ripple + height;
    const paths = members.map(({ cell }) => timing.pathThrough(cell.connections.Y));
    const separate = { luts: this.separateSize(group), path: Math.min(path, Math.max(...paths)) };
    const gain = separate.luts <= luts ? separate.luts - luts : this.chooser.gainOf({ luts, path }, separate);
    return { group, shared: { luts, path }, separate, gain };
  }

  private closesLoop({ members }: Group): boolean {
    const cells = members.map(({ cell }) => cell);
    return dependsOn(this.design, [...selectsOf(members), ...cells.flatMap(inputsOf)], cells);
  }
}

/** The operands of the subtraction whose carries a cell has. */
function operandsKey({ type, connections: { A, B } }: JsonCell): string {
  return (/^\$(gt|le)$/.test(type) ? [B, A] : [A, B]).join(' ');
}

function areExclusive(a: Member, b: Member): boolean {
  return a !== b && a.cases.every((ours) => b.cases.every((theirs) => conflict(ours, theirs).length > 0));
}

/** For each of a member's cases, a few of its selects that tell it from all cases of the other members. */
function tellingSelects(member: Member, members: readonly Member[]): [JsonBit, boolean][][] {
  return member.cases.map((own) => {
    const telling: [JsonBit, boolean][] = [];
    let rivals = members.flatMap((other) => (other === member ? [] : other.cases));
    while (rivals.length > 0) {
      const counts = groupBy(
        rivals.flatMap((rival) => conflict(own, rival)),
        (net) => net,
      );
      const [[net]] = [...counts].sort(([, a], [, b]) => b.length - a.length);
      telling.push([net, own.get(net) === true]);
      rivals = rivals.filter((rival) => !conflict(own, rival).includes(net));
    }
    return telling;
  });
}

const selectsOf = (members: readonly Member[]): JsonBit[] =>
  members.flatMap((member) => tellingSelects(member, members).flatMap((telling) => telling.map(([net]) => net)));

function patchFor(rated: Rated, design: Design): Patch {
  const { group } = rated;
  const { members, widths } = group;
  const [{ cell: origin, kind }] = members;
  const patch = new Patch(design);
  const build = new Builder(patch, origin);
  const conditionOf = (member: Member): JsonBit =>
    build.any(
      tellingSelects(member, members).map((telling) =>
        build.all(telling.map(([net, value]) => (value ? net : build.not(net)))),
      ),
    );
  const pins = widths.slice(1).map((width, pin) =>
    range(width).map((bit) => {
      // The value that most members have needs no select.
      const [[usual], ...rest] = legsAt(group, pin, bit).sort(([, a], [, b]) => b.length - a.length);
      return rest.reduce(
        (others, [value, own]) => build.mux(build.any(own.map((at) => conditionOf(members[at]))), value, others),
        usual,
      );
    }),
  );
  if (kind === 'adder')
    pins[ADDER_PINS.B] = pins[ADDER_PINS.B].map((bit) => build.xor(bit, pins[ADDER_PINS.SUBTRACTS][0]));
  const output = patch.add(origin, sharedCell(kind, pins), widths[0]);
  for (const member of members)
    patch.replace(
      member.cell,
      member.result(output).map((bit) => (group.negated.has(member) ? build.not(bit) : bit)),
    );
  const sentence = `${members.length} operators that are never needed at once share one ${NOUNS[kind.split(' ')[0]]}.`;
  patch.report(origin, 'sharing', sentence, { luts: savedBy(rated) });
  return patch;
}

/** Makes one operator of several that multiplexers never pass on at once, where the design gains more in size than it loses in speed. */
export function* shareOperators(context: WordContext): Iterable<Patch> {
  const { design } = context;
  const operators = Object.values(design.cells).flatMap((cell) => operatorOf(cell) ?? []);
  // Of `a - b` and `b - a`, the one that comes first keeps its operands. The other has the inverters of `a > b` the wrong way round.
  const greater = new Set(
    Object.values(design.cells)
      .filter(({ type }) => /^\$(gt|lt)$/.test(type))
      .map(operandsKey),
  );
  const isCompared = ({ cell }: Operator): boolean => cell.type === '$sub' && greater.has(operandsKey(cell));
  let planner: Planner | undefined;
  for (let left of groupBy(
    operators.sort((a, b) => b.widths[0] - a.widths[0] || Number(isCompared(a)) - Number(isCompared(b))),
    ({ kind }) => kind,
  ).values()) {
    let usesOf = usesIn(design);
    while (left.length > 1) {
      const [first, ...others] = left;
      const member = { ...first, ...usesOf(first.cell) };
      const isAlways = ({ cases }: Uses): boolean => cases.length === 0 || cases[0].size === 0;
      const candidates = isAlways(member)
        ? []
        : others
            .map((other) => ({ ...other, ...usesOf(other.cell) }))
            .filter((other) => !isAlways(other) && areExclusive(member, other));
      const best = candidates.length > 0 ? (planner ??= new Planner(context)).groupOf(member, candidates) : undefined;
      left = others.filter(({ cell }) => !best?.group.members.some((one) => one.cell === cell));
      if (!best) continue;
      yield patchFor(best, design);
      usesOf = usesIn(design);
    }
  }
}
