import { type Change, rounded } from '../network/changes.ts';
import type { Circuit } from '../network/circuit.ts';
import { type Ports, registerOf, type RemovedLatch } from '../network/ports.ts';
import { groupBy } from '../support/arrays.ts';
import type { Place } from '../support/errors.ts';
import { counted, quoted } from '../support/text.ts';

/** Finds the place in the source of one of its latches. */
type PlaceOf = (latch: string) => Place;

const REASONS: Record<RemovedLatch['reason'], string> = {
  zero: 'never change',
  one: 'never change',
  equal: 'always follow others',
  opposite: 'always follow others',
  unused: 'have no effect',
  moved: 'have been moved',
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
  const groups = groupBy(removed, ({ name, reason }) => `${REASONS[reason]} ${registerOf(name)}`);
  return [...groups.values()].map(([{ name, reason }, ...others]) => ({
    kind: 'removal',
    sentence: `The flip-flops of ${quoted(registerOf(name))} that ${REASONS[reason]} are removed.`,
    ...placeOf(name),
    saved: { flipFlops: 1 + others.length },
  }));
}

/** All that a netlist with some `ports` builds otherwise than its circuit's source, in the order of the source's lines. */
export function changesOf(circuit: Circuit, ports: Ports): Change[] {
  const placeOf = latchPlaces(circuit);
  const all = [...(circuit.changes ?? []), ...[recodings, removals].flatMap((find) => find(ports, placeOf))];
  return all.sort((a, b) => (a.file ?? '').localeCompare(b.file ?? '') || (a.line ?? 0) - (b.line ?? 0));
}
