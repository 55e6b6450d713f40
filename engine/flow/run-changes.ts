import { type Change, rounded } from '../network/changes.ts';
import type { Circuit } from '../network/circuit.ts';
import { type Ports, registerOf, type RemovedLatch } from '../network/ports.ts';
import { latchesReadBy, NO_RELATION } from '../network/state-relation.ts';
import { groupBy } from '../support/arrays.ts';
import type { Place } from '../support/errors.ts';
import { counted, quoted } from '../support/text.ts';

/** Finds the place in the source of one of its latches. */
type PlaceOf = (latch: string) => Place;

const REASONS: Record<Exclude<RemovedLatch['reason'], 'moved'>, string> = {
  zero: 'never change',
  one: 'never change',
  equal: 'always follow others',
  opposite: 'always follow others',
  unused: 'have no effect',
};

function latchPlaces({ ports, aig, source }: Circuit): PlaceOf {
  const names = new Map(ports.latches.map(({ name }, at) => [aig.input(ports.inputs.length + at), name]));
  const states = (source?.nets ?? []).filter(({ literal, fanins }) => names.has(literal) && !fanins);
  const places = new Map(states.map(({ literal, file, line }) => [names.get(literal), { file, line }]));
  return (latch) => places.get(latch) ?? {};
}

function recodings({ recoded = [] }: Ports, placeOf: PlaceOf): Change[] {
  return recoded.map(({ name, source, netlist: { codes, latches } }) => ({
    kind: 'recoding',
    sentence: `The state machine ${quoted(name)} has new codes: ${codes.length} states in ${counted(latches.length, 'flip-flop')}.`,
    ...placeOf(source.latches[0]),
    saved: rounded({ flipFlops: source.latches.length - latches.length }),
  }));
}

function removals({ removed = [] }: Ports, placeOf: PlaceOf): Change[] {
  const own = removed.flatMap(({ name, reason }) => (reason === 'moved' ? [] : [{ name, reason }]));
  const groups = groupBy(own, ({ name, reason }) => `${REASONS[reason]} ${registerOf(name)}`);
  return [...groups.values()].map(([{ name, reason }, ...others]) => ({
    kind: 'removal',
    sentence: `The flip-flops of ${quoted(registerOf(name))} that ${REASONS[reason]} are removed.`,
    ...placeOf(name),
    saved: { flipFlops: 1 + others.length },
  }));
}

/** One change for each register and each way in which its flip-flops were moved. */
function retimings({ latches, removed = [], recoded = [], relation = NO_RELATION }: Ports, placeOf: PlaceOf): Change[] {
  const inSource = new Map(
    recoded.flatMap(({ source, netlist }) => netlist.latches.map((name) => [name, source.latches[0]])),
  );
  const sourceOf = (latch: string): string => inSource.get(latch) ?? latch;
  const present = new Set(latches.map(({ name }) => name));
  const backward = new Set(relation.moved.map(({ name }) => name));
  const isCopy = (value: number): boolean => value >> 1 <= relation.variables.length;
  const moves = [
    ...relation.added.flatMap(({ name, like, value, levels = 0 }) => {
      const way = value === undefined ? 'backward' : isCopy(value) ? 'copy' : 'forward';
      return present.has(name) ? [{ latch: sourceOf(like), way, name, levels, saves: -1 }] : [];
    }),
    ...removed.flatMap(({ name, reason }) => {
      const way = backward.has(name) ? 'backward' : 'forward';
      return reason === 'moved' ? [{ latch: sourceOf(name), way, name: '', levels: 0, saves: 1 }] : [];
    }),
  ];
  return [...groupBy(moves, ({ latch, way }) => `${way} ${registerOf(latch)}`).values()].map((group) => {
    const [{ latch, way, name }] = group;
    const [register, added] = [quoted(registerOf(latch)), group.filter(({ saves }) => saves < 0).length];
    const names = `${quoted(name)}${added > 1 ? ` and ${added - 1} more` : ''}`;
    const sentence =
      way === 'copy'
        ? `Some readers of ${register} have a copy of their own, in ${names}.`
        : way === 'forward' && added === group.length
          ? `Logic that reads ${register} is computed a cycle ahead, in ${names}.`
          : `Flip-flops of ${register} are moved ${way} through the logic${added > 0 ? `, to ${names}` : ''}.`;
    const levels = Math.max(...group.map((move) => move.levels));
    const saved = rounded({ levels, flipFlops: group.reduce((sum, { saves }) => sum + saves, 0) });
    return { kind: 'retiming', sentence, ...placeOf(latch), saved };
  });
}

function unreachableStates({ relation = NO_RELATION }: Ports, placeOf: PlaceOf): Change[] {
  return relation.invariants.map((invariant) => {
    const latches = latchesReadBy(relation, [invariant]);
    const [first, ...others] = [...new Set(latches.map(registerOf))].map(quoted);
    const registers =
      others.length > 2 ? `${first} and ${others.length} more registers` : [first, ...others].join(', ');
    return {
      kind: 'states',
      sentence: `The values that never occur in ${registers} are don't cares.`,
      ...placeOf(latches[0]),
      saved: {},
    };
  });
}

/** All that a netlist with some `ports` builds otherwise than its circuit's source, in the order of the source's lines. */
export function changesOf(circuit: Circuit, ports: Ports): Change[] {
  const placeOf = latchPlaces(circuit);
  const all = [
    ...(circuit.changes ?? []),
    ...[recodings, removals, retimings, unreachableStates].flatMap((find) => find(ports, placeOf)),
  ];
  return all.sort((a, b) => (a.file ?? '').localeCompare(b.file ?? '') || (a.line ?? 0) - (b.line ?? 0));
}
