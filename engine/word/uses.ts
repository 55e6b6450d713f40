import type { JsonBit, JsonCell } from './yosys-json.ts';
import { type Design, outputsOf } from './design.ts';

/** Values of some select nets. In a `$pmux`, at most one select is 1. */
export type Case = ReadonlyMap<JsonBit, boolean>;

/** The cases in which a cell's result matters, and the last multiplexers that it goes through. */
export interface Uses {
  cases: Case[];
  ends: Set<JsonCell>;
}

const MOST_CASES = 8;
const MOST_LEGS = 256;
const DEEPEST = 64;

const onesOfCases = new WeakMap<Case, JsonBit[]>();

/** The selects that are 1 in one case and 0 in the other. In a wide `$pmux` nearly all are 0, so it goes by the ones. */
export function conflict(a: Case, b: Case): JsonBit[] {
  const against = (ours: Case, theirs: Case): JsonBit[] => {
    if (!onesOfCases.has(ours))
      onesOfCases.set(
        ours,
        [...ours.keys()].filter((net) => ours.get(net)),
      );
    return (onesOfCases.get(ours) ?? []).filter((net) => theirs.get(net) === false);
  };
  return [...against(a, b), ...against(b, a)];
}

/** The case in which a multiplexer passes a leg on. Leg −1 is the one that no select picks. */
function caseOfLeg({ connections: { S } }: JsonCell, leg: number): Case {
  const selects = new Map(S.map((net) => [net, false]));
  return leg < 0 ? selects : selects.set(S[leg], true);
}

/** Follows results through the multiplexers that read them. Any other reader, and too many cases, count as always. */
export function usesIn(design: Design): (cell: JsonCell) => Uses {
  const known = new Map<JsonCell, Uses>();
  const usesOf = (cell: JsonCell, depth: number): Uses => {
    const always = { cases: [new Map<JsonBit, boolean>()], ends: new Set([cell]) };
    if (known.has(cell) || depth > DEEPEST) return known.get(cell) ?? always;
    known.set(cell, always);
    const legs = new Map<JsonCell, Set<number>>();
    for (const { owner, pin, position } of outputsOf(cell).flatMap((net) => design.readersOf(net))) {
      if (!owner || !/^\$p?mux$/.test(owner.type) || pin === 'S') return always;
      const { S, Y } = owner.connections;
      if (S.length > MOST_LEGS || S.some((select) => typeof select !== 'number')) return always;
      legs.set(owner, (legs.get(owner) ?? new Set<number>()).add(pin === 'A' ? -1 : Math.floor(position / Y.length)));
    }
    const uses: Uses = { cases: [], ends: new Set() };
    for (const [multiplexer, own] of legs) {
      const { cases, ends } = usesOf(multiplexer, depth + 1);
      for (const end of ends) uses.ends.add(end);
      for (const inner of [...own].map((leg) => caseOfLeg(multiplexer, leg)))
        for (const outer of cases)
          if (conflict(inner, outer).length === 0) uses.cases.push(new Map([...inner, ...outer]));
    }
    if (uses.cases.length <= MOST_CASES) known.set(cell, uses);
    return known.get(cell) ?? always;
  };
  return (cell) => usesOf(cell, 0);
}
