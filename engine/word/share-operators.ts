import type { JsonBit, JsonCell } from './yosys-json.ts';
import { groupBy, range } from '../support/arrays.ts';
import { dependsOn } from './check-sharing.ts';
import { type Design, inputsOf, Patch } from './design.ts';
import { estimateOf, LUTS_PER_LEG, Timing } from './estimates.ts';
import { ADDER_PINS, type Operator, operatorOf, type Pin, sharedCell } from './operators.ts';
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
  pins: Pin[][];
}

interface Rated {
  group: Group;
  /** The LUTs that it saves, and the longest path through it. */
  saved: number;
  path: number;
  /** The share by which the design's size times its period shrinks. */
  gain: number;
}

const NOUNS: Record<string, string> = {
  adder: 'adder',
  shifter: 'shifter',
  $mul: 'multiplier',
  $div: 'divider',
  $mod: 'divider',
};

const isNet = (bit: JsonBit): boolean => typeof bit === 'number';

/** The members that put each value on one bit of a pin. */
function legsAt({ pins }: Pick<Group, 'pins'>, pin: number, bit: number): [JsonBit, number[]][] {
  const members = range(pins.length).filter((member) => bit < pins[member][pin].length);
  return [...groupBy(members, (member) => pins[member][pin][bit])];
}

/** Chooses which operators to share, by the sizes and delays of the design as it was given. */
class Planner {
  private readonly design: Design;
  private readonly timing: Timing;
  private readonly hasLogicCells: boolean;
  /** The comparisons, by their operands. One shares its chain with a subtraction of the same. */
  private readonly comparisons: Map<string, JsonCell[]>;

  constructor(design: Design, hasLogicCells: boolean) {
    const cells = Object.values(design.cells);
    this.design = design;
    this.timing = new Timing(design);
    this.hasLogicCells = hasLogicCells;
    this.comparisons = groupBy(
      cells.filter(({ type }) => /^\$[lg][te]$/.test(type)),
      operandsKey,
    );
  }

  /** Adds the partner that gains most, for as long as one does. Undefined where the operator is best left alone. */
  groupOf(first: Member, candidates: readonly Member[]): Rated | undefined {
    let best: Rated | undefined;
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
    }
    this.timing.longest = Math.max(this.timing.longest, best?.path ?? 0);
    return best;
  }

  private grouped(members: Member[]): Group {
    const widths = members[0].widths.map((_, at) => Math.max(...members.map((member) => member.widths[at])));
    const pins: Pin[][] = [];
    for (const member of members) {
      const ways = member
        .pins(widths)
        .map((own) => ({ own, size: this.multiplexerSize({ widths, pins: [...pins, own] }, false) }));
      pins.push(ways.sort((a, b) => a.size - b.size)[0].own);
    }
    return { members, widths, pins };
  }

  private multiplexerSize(group: Omit<Group, 'members'>, isAdder: boolean): number {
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
      if (chains.size === chains.add(key).size || this.comparisons.get(key)?.some((other) => !cells.includes(other)))
        return 0;
      const subtracted = (cell.connections.B ?? cell.connections.A).filter(isNet);
      const needsInverters = this.hasLogicCells && inverted.size < inverted.add(subtracted.join()).size;
      return width + (needsInverters ? subtracted.length : 0);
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
    const size = shared.size + this.multiplexerSize(group, kind === 'adder') + LUTS_PER_SELECT * members.length;
    const ready = timing.arrivalOf([...selectsOf(members), ...members.flatMap(({ cell }) => inputsOf(cell))]);
    const path = ready + 1 + shared.delay + timing.heightOf(members.flatMap(({ cell }) => cell.connections.Y));
    const saved = this.separateSize(group) - size;
    return { group, saved, path, gain: saved <= 0 ? saved : timing.gainOf(saved, 0, path) };
  }

  private closesLoop({ members }: Group): boolean {
    const cells = members.map(({ cell }) => cell);
    return dependsOn(this.design, [...selectsOf(members), ...cells.flatMap(inputsOf)], cells);
  }
}

const operandsKey = ({ connections: { A, B } }: JsonCell): string => [A, B].map(String).sort().join(' ');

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

function patchFor({ group, saved }: Rated, design: Design): Patch {
  const { members, widths } = group;
  const [{ cell: origin, kind }] = members;
  const patch = new Patch(design);
  const gates = new Map<string, JsonBit>();
  const gate = (type: string, ...inputs: JsonBit[]): JsonBit => {
    const connections = Object.fromEntries(inputs.map((bit, at) => ['ABS'[at], [bit]]));
    const key = `${type} ${inputs.join()}`;
    if (!gates.has(key)) gates.set(key, patch.add(origin, { type: `$_${type}_`, connections }, 1)[0]);
    return gates.get(key) as JsonBit;
  };
  const all = (type: string, bits: JsonBit[]): JsonBit => bits.reduce((a, b) => gate(type, a, b));
  const conditionOf = (member: Member): JsonBit =>
    all(
      'OR',
      tellingSelects(member, members).map((telling) =>
        all(
          'AND',
          telling.map(([net, value]) => (value ? net : gate('NOT', net))),
        ),
      ),
    );
  const pins = widths.slice(1).map((width, pin) =>
    range(width).map((bit) => {
      // The value that most members have needs no select.
      const [[usual], ...rest] = legsAt(group, pin, bit).sort(([, a], [, b]) => b.length - a.length);
      return rest.reduce(
        (others, [value, own]) =>
          gate(
            'MUX',
            others,
            value,
            all(
              'OR',
              own.map((at) => conditionOf(members[at])),
            ),
          ),
        usual,
      );
    }),
  );
  if (kind === 'adder') {
    const [subtracts] = pins[ADDER_PINS.SUBTRACTS];
    if (subtracts !== '0') pins[ADDER_PINS.B] = pins[ADDER_PINS.B].map((bit) => gate('XOR', bit, subtracts));
  }
  const output = patch.add(origin, sharedCell(kind, pins), widths[0]);
  for (const { cell, result, isNegated } of members)
    patch.replace(
      cell,
      result(output).map((bit) => (isNegated ? gate('NOT', bit) : bit)),
    );
  const sentence = `${members.length} operators that are never needed at once share one ${NOUNS[kind.split(' ')[0]]}.`;
  patch.report(origin, 'sharing', sentence, { luts: saved });
  return patch;
}

/** Makes one operator of several that multiplexers never pass on at once, where the design gains more in size than it loses in speed. */
export function* shareOperators(design: Design, hasLogicCells: boolean): Iterable<Patch> {
  const operators = Object.values(design.cells).flatMap((cell) => operatorOf(cell) ?? []);
  let planner: Planner | undefined;
  for (let left of groupBy(
    operators.sort((a, b) => b.widths[0] - a.widths[0]),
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
      const best =
        candidates.length > 0
          ? (planner ??= new Planner(design, hasLogicCells)).groupOf(member, candidates)
          : undefined;
      left = others.filter(({ cell }) => !best?.group.members.some((one) => one.cell === cell));
      if (!best) continue;
      yield patchFor(best, design);
      usesOf = usesIn(design);
    }
  }
}
