import type { AnnotationsRecord } from '../../db/records.ts';
import type { NamedNetlist } from '../../engine/formats/format.ts';
import { copyCones, FALSE, type Literal, TRUE } from '../../engine/network/aig.ts';
import type { Circuit } from '../../engine/network/circuit.ts';
import { appendNetlist } from '../../engine/network/convert.ts';
import { ascendingPorts, logicInputNames, type Ports } from '../../engine/network/ports.ts';
import { sourceStates } from '../../engine/network/state-relation.ts';
import { namesOf } from '../../engine/origins/source-names.ts';
import { range } from '../../engine/support/arrays.ts';
import { pick } from '../../engine/targets/behaviour.ts';
import type { NetlistModel, SimulationModel, StoredBits } from '../api.ts';
import { lookUpGates, ModelBuilder } from './builder.ts';

/** A flip-flop, or the complement of one. Without a flip-flop it is a constant. */
interface StandIn {
  flipFlop?: number;
  flip: number;
}

/** `codes` pairs the values of some bits with those of their stand-ins. */
function storedBits(names: string[], standIns: readonly StandIn[], codes: [string, string][]): StoredBits {
  const flipFlops = [...new Set(standIns.flatMap(({ flipFlop }) => flipFlop ?? []))];
  const columns = flipFlops.map((one) => standIns.findIndex(({ flipFlop }) => flipFlop === one));
  const isPossible = (code: string): boolean =>
    standIns.every(({ flipFlop, flip }, at) => flipFlop !== undefined || Number(code[at]) === flip);
  const stored = (code: string): string => columns.map((at) => Number(code[at]) ^ standIns[at].flip).join('');
  return {
    names,
    flipFlops,
    codes: codes.flatMap(([source, code]) => (isPossible(code) ? [[source, stored(code)]] : [])),
  };
}

/** The source's registers, given the flip-flop behind each name that the netlist has. */
function registersOf({ removed = [], recoded = [] }: Ports, standIns: Map<string, StandIn>): StoredBits[] {
  for (const { name, reason, other = '' } of removed) {
    const base = reason === 'zero' || reason === 'one' ? { flip: 0 } : standIns.get(other);
    if (base) standIns.set(name, { ...base, flip: base.flip ^ Number(reason === 'one' || reason === 'opposite') });
  }
  const machines = recoded.flatMap(({ source, netlist }) => {
    // States that differ only in a flip-flop that nothing read can no longer be told apart.
    const stored = netlist.latches.flatMap((name) => standIns.get(name) ?? []);
    if (stored.length < netlist.latches.length) return [];
    return [
      storedBits(
        source.latches,
        stored,
        source.codes.map((code, state) => [code, netlist.codes[state]]),
      ),
    ];
  });
  const bits = [...standIns].map(([name, standIn]) =>
    storedBits(
      [name],
      [standIn],
      [
        ['0', '0'],
        ['1', '1'],
      ],
    ),
  );
  return [...machines, ...bits];
}

function latchStandIns({ latches }: Ports): Map<string, StandIn> {
  return new Map(latches.map(({ name, inverted }, flipFlop) => [name, { flipFlop, flip: Number(inverted ?? false) }]));
}

/** A circuit as its file describes it. An output or a next state is unknown wherever the circuit does not care. */
export function modelOfCircuit({ ports, aig: logic, values, cares, source }: Circuit): SimulationModel {
  const builder = new ModelBuilder(ports);
  const { aig, unknown } = builder;
  const nodes = copyCones(
    logic,
    range(logic.nodeCount).map((node) => 2 * node),
    aig,
  );
  const copyOf = (literal: Literal): Literal => nodes[literal >> 1] ^ (literal & 1);
  const bitOf = (value: Literal, care = TRUE): Literal => pick(aig, copyOf(care), copyOf(value), unknown);
  const outputs = values.map((value, at) => bitOf(value, cares[at]));
  builder.surround(outputs);
  const named = (source?.nets ?? []).filter(({ literal }) => literal !== FALSE);
  const signals = new Map([
    ...named.flatMap((net) => namesOf(net).map((name) => [name, bitOf(net.literal, net.care)] as const)),
    ...Object.entries(source?.constants ?? {}).map(([name, value]) => [name, Number(value)] as const),
    ...ports.inputs.map((name, input) => [name, aig.input(input)] as const),
    ...ports.outputs.map((name, output) => [name, outputs[output]] as const),
  ]);
  return {
    ...builder.finish(signals),
    registers: registersOf(ports, latchStandIns(ports)),
    ascending: source?.ascending ?? ascendingPorts(ports),
  };
}

export function modelOfNetlist(
  { ports, netlist }: NamedNetlist,
  { aliases = [], netNames, lost = [], ascending }: AnnotationsRecord,
): NetlistModel {
  const builder = new ModelBuilder(ports);
  const literals = appendNetlist(builder.aig, netlist, lookUpGates);
  const outputs = netlist.outputs.map((signal) => literals[signal]);
  builder.surround(outputs);
  const stored = new Map(ports.latches.map(({ name }, at) => [name, literals[ports.inputs.length + at]]));
  const plain = (name: string, literal: Literal): [string, Literal] =>
    name.startsWith('~') ? [name.slice(1), literal ^ 1] : [name, literal];
  const signals = new Map([
    ...netNames.flatMap((name, cell) => (name ? [plain(name, literals[netlist.inputCount + cell])] : [])),
    ...aliases.flatMap((names, signal) => names.map((name) => plain(name, literals[signal]))),
    ...lost.flatMap(({ name, fate }) =>
      fate === 'zero' || fate === 'one' ? [plain(name, Number(fate === 'one'))] : [],
    ),
    ...(ports.relation ? sourceStates(builder.aig, ports, stored) : []),
    ...ports.inputs.map((name, input) => [name, literals[input]] as const),
    ...ports.outputs.map((name, output) => [name, outputs[output]] as const),
  ]);
  const [standIns, names] = [latchStandIns(ports), logicInputNames(ports)];
  builder.flipFlops.forEach(({ state }, flipFlop) => {
    const input = state / 2 - 1;
    if (flipFlop < ports.latches.length || input >= names.length) return;
    const [name, flip] = plain((ports.synthesized ? aliases[input]?.[0] : undefined) ?? names[input], 0);
    standIns.set(name, { flipFlop, flip });
  });
  return {
    ...builder.finish(signals, literals),
    moved: (ports.removed ?? []).filter(({ reason }) => reason === 'moved').map(({ name }) => name),
    registers: registersOf(ports, standIns),
    ascending: ascending ?? ascendingPorts(ports),
  };
}
