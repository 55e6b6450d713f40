import type { NamedNetlist } from '../formats/format.ts';
import { NamePool } from '../formats/names.ts';
import { counted, quoted } from '../support/text.ts';
import { sweepDangling } from '../network/netlist.ts';
import { type Latch, logicInputNames, type PinBit, type Ports } from '../network/ports.ts';
import { range } from '../support/arrays.ts';
import { InputError } from '../support/errors.ts';
import { pinPairs } from './hard-cells.ts';
import { statedPorts } from './stated-circuit.ts';

type PairedBy = 'name' | 'position';

interface Pairing {
  inputs: PairedBy;
  outputs: PairedBy;
  latches: PairedBy;
}

export interface Alignment {
  /** The netlist's cells and latches, under the specification's names and in its order. A removed latch holds its state. */
  design: NamedNetlist;
  pairing: Pairing;
  warnings: string[];
}

interface Pairs {
  by: PairedBy;
  /** For each port of the specification, its position in the netlist, or -1. */
  positions: number[];
}

/** Names as they are, then as tools respell them: escaped, with other punctuation, or in another letter case. */
const SPELLINGS: readonly ((name: string) => string)[] = [
  (name) => name,
  (name) =>
    name
      .replace(/[^\p{L}\p{N}]+/gu, '_')
      .replace(/^_|_$/g, '')
      .toLowerCase(),
];

/** Names pair where they are distinct, and one side has all those of the other. */
function pairByName(wanted: readonly string[], given: readonly string[]): Pairs | undefined {
  for (const spelling of SPELLINGS) {
    const places = new Map(given.map((name, position) => [spelling(name), position]));
    const keys = wanted.map(spelling);
    if (places.size < given.length || new Set(keys).size < keys.length) continue;
    const positions = keys.map((key) => places.get(key) ?? -1);
    if (positions.filter((position) => position >= 0).length === Math.min(wanted.length, given.length))
      return { by: 'name', positions };
  }
  return undefined;
}

function mismatch(kind: string, plural: string, wanted: readonly string[], given: readonly string[]): InputError {
  const known = new Set(given);
  const missing = wanted.find((name) => !known.has(name));
  const detail = missing === undefined ? '' : `, and no ${kind} ${quoted(missing)}`;
  return new InputError(
    `the specification has ${counted(wanted.length, kind, plural)}, but the netlist has ${given.length}${detail}`,
  );
}

/** Every one of these must have a partner. */
function pairAll(kind: string, plural: string, wanted: readonly string[], given: readonly string[]): Pairs {
  const pairs = pairByName(wanted, given);
  if (pairs && !pairs.positions.includes(-1)) return pairs;
  if (wanted.length === given.length) return { by: 'position', positions: range(wanted.length) };
  throw mismatch(kind, plural, wanted, given);
}

/** A tool may drop the inputs that it does not use, and one format has a clock among its inputs where another has none. */
function pairInputs(wanted: Ports, given: Ports): Pairs {
  const pairs = pairByName(wanted.inputs, given.inputs);
  if (pairs) return pairs;
  if (wanted.inputs.length === given.inputs.length) return { by: 'position', positions: range(wanted.inputs.length) };
  const [ours, theirs] = [wanted, given].map(({ inputs, latches }) => {
    const clocks = new Set(latches.map(({ clock }) => clock));
    return range(inputs.length).filter((input) => !clocks.has(inputs[input]));
  });
  if (ours.length !== theirs.length) throw mismatch('input', 'inputs', wanted.inputs, given.inputs);
  const positions = wanted.inputs.map(() => -1);
  ours.forEach((input, index) => (positions[input] = theirs[index]));
  return { by: 'position', positions };
}

/** Pairs another tool's netlist with a specification's ports: by name where the names allow it, else by position. */
export function alignNetlist(source: Ports, { ports: given, netlist }: NamedNetlist): Alignment {
  const wanted = statedPorts(source, given);
  if (typeof wanted === 'string') throw new InputError(wanted);
  return alignedWith(wanted, { ports: given, netlist });
}

/** The same, given the ports with the latches that the netlist states. */
export function alignedWith(wanted: Ports, { ports: given, netlist }: NamedNetlist): Alignment {
  const ourLatches = wanted.latches.map(({ name }) => name);
  const theirLatches = [...given.latches, ...(given.removed ?? [])].map(({ name }) => name);
  if (ourLatches.length !== theirLatches.length) {
    const { reason } = mismatch('latch', 'latches', ourLatches, theirLatches);
    throw new InputError(`${reason}; the proof needs the same latches on both sides`);
  }
  const inputs = pairInputs(wanted, given);
  const outputs = pairAll('output', 'outputs', wanted.outputs, given.outputs);
  const latches = pairAll('latch', 'latches', ourLatches, theirLatches);
  const extra = given.outputs.length - wanted.outputs.length;
  const warnings =
    extra > 0 ? [`the netlist has ${counted(extra, 'more output')} than the specification, which nothing checks`] : [];

  const firstControl = given.outputs.length + given.latches.length;
  const sinks = [
    ...outputs.positions,
    ...latches.positions.map((latch) => (latch < given.latches.length ? given.outputs.length + latch : -1)),
    ...given.controls.map((_, control) => firstControl + control),
  ];
  const used = sweepDangling({ ...netlist, outputs: sinks.flatMap((sink) => netlist.outputs[sink] ?? []) });
  const [ourNames, theirNames] = [wanted, given].map(logicInputNames);
  const sources = new Int32Array(netlist.inputCount).fill(-1);
  const states = latches.positions.map((latch) => (latch < given.latches.length ? given.inputs.length + latch : -1));
  [...inputs.positions, ...states].forEach((source, ours) => {
    if (source >= 0) sources[source] = ours;
  });
  // The nets that hard cells drive pair by the pin that they are on.
  const [ourPlaces, theirPlaces] = [ourNames, theirNames].map(
    (names) => new Map<PinBit, number>(names.map((name, at) => [name, at])),
  );
  for (const pin of pinPairs(wanted, given)) {
    const [ours, source] = [ourPlaces.get(pin.wanted), theirPlaces.get(pin.given)];
    const isHardNet = source !== undefined && source >= given.inputs.length + given.latches.length;
    if (
      !pin.isInput &&
      ours !== undefined &&
      ours >= wanted.inputs.length + wanted.latches.length &&
      isHardNet &&
      sources[source] < 0
    )
      sources[source] = ours;
  }
  const stranger = (name: string): InputError =>
    new InputError(`the netlist uses the input ${quoted(name)}, which the specification lacks`);
  const moved = (signal: number): number => {
    if (signal >= netlist.inputCount) return signal - netlist.inputCount + ourNames.length;
    if (sources[signal] < 0) throw stranger(theirNames[signal]);
    return sources[signal];
  };

  const pool = new NamePool(ourNames);
  const nets = new Map(given.controls.map((name) => [name, pool.claim(name)]));
  const controls = [...nets.values()];
  theirNames.forEach((name, source) => sources[source] >= 0 && nets.set(name, ourNames[sources[source]]));
  const control = <Control extends { net: string }>(original: Control): Control => {
    const net = nets.get(original.net);
    if (net === undefined) throw stranger(original.net);
    return { ...original, net };
  };
  const renamedLatch = ({ clock, enable, reset, initial, trigger, inverted }: Latch, name: string): Latch => {
    if (clock !== undefined && !nets.has(clock)) nets.set(clock, pool.claim(clock));
    return {
      name,
      initial,
      trigger,
      inverted,
      clock: clock === undefined ? undefined : nets.get(clock),
      enable: enable && control(enable),
      reset: reset && control(reset),
    };
  };
  const ourName = new Map(latches.positions.map((latch, index) => [theirLatches[latch], ourLatches[index]]));
  const removed = given.removed?.map(({ name, reason, other }) => ({
    name: ourName.get(name) ?? name,
    reason,
    other: ourName.get(other ?? ''),
  }));
  const hardCells = given.hardCells?.map((cell) => {
    const renamed = (bit: PinBit): PinBit => (typeof bit === 'string' ? (nets.get(bit) ?? null) : bit);
    return { ...cell, pins: cell.pins.map((pin) => ({ ...pin, bits: pin.bits.map(renamed) })) };
  });
  let next = 0;
  return {
    design: {
      ports: {
        ...wanted,
        controls,
        removed,
        hardCells,
        latches: latches.positions.map((latch, index) =>
          renamedLatch(given.latches[latch] ?? { initial: 'unknown' }, ourLatches[index]),
        ),
      },
      netlist: {
        inputCount: ourNames.length,
        cells: used.cells.map((cell) => ({ ...cell, fanins: cell.fanins.map(moved) })),
        outputs: sinks.map((sink, at) =>
          sink < 0 ? wanted.inputs.length + at - wanted.outputs.length : moved(used.outputs[next++]),
        ),
      },
    },
    pairing: { inputs: inputs.by, outputs: outputs.by, latches: latches.by },
    warnings,
  };
}
