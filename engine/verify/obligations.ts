import { flipVariable } from '../logic/table.ts';
import type { NamedNetlist } from '../formats/format.ts';
import { controlNets, foldNetlistControls, withPlainLatches } from '../formats/latches.ts';
import { quoted } from '../support/text.ts';
import { Aig, copyCones, FALSE, type Literal, TRUE } from '../network/aig.ts';
import type { Circuit, Specification } from '../network/circuit.ts';
import type { Cell, Netlist, Signal } from '../network/netlist.ts';
import type { Latch, Ports, RemovedLatch } from '../network/ports.ts';
import { timingKey } from '../network/state-relation.ts';
import { range } from '../support/arrays.ts';
import { pinPairs } from './hard-cells.ts';
import type { Claim } from './miter.ts';
import { codedInputs } from './recoded-states.ts';
import { invariantOf, relatedInputs } from './related-states.ts';
import { type Sensitivities, sensitivitiesOf } from './sensitive-pins.ts';

/** Where a netlist gives a value: at an output, as a latch's next state or on a control. It may give the complement. */
export interface Sink {
  kind: 'output' | 'latch' | 'control';
  index: number;
  flip: boolean;
}

/** The combinational logic whose proof shows that a netlist with latches behaves as its specification does. */
export interface Obligations {
  specification: Claim;
  /** Where the invariants that the netlist rests on hold, in the same graph. The cares leave that out. */
  invariant: Literal;
  netlist: Netlist;
  /** What each output stands for. */
  labels: string[];
  /** For each output, where it is in the design, unless it comes straight from an input or a constant. */
  sinks: (Sink | undefined)[];
  /** For each output that must not glitch, the inputs that may be changing. */
  changing: Sensitivities;
}

/** What the specification asks of one value, and what the netlist has for it. */
interface Wanted {
  value: Literal;
  care: Literal;
  changing?: Uint8Array;
  /** What is asked is then the XOR of this and the value. */
  against?: Literal;
}

interface Given {
  signal: Signal;
  sink?: Sink;
}

const LEVEL_SENSITIVE: readonly Latch['trigger'][] = ['high', 'low'];
const ACTIVE_LOW: readonly Latch['trigger'][] = ['falling', 'low'];

function knownStart({ initial }: Latch): boolean | undefined {
  return initial === 'one' || initial === 'zero' ? initial === 'one' : undefined;
}

/** A fabric whose flip-flops all start at 0 stores the complement of a state that starts at 1. */
export function looksInverted(wanted: Latch, given: Latch): boolean {
  if (given.inverted !== undefined) return given.inverted;
  const [ours, theirs] = [wanted, given].map(knownStart);
  if (ours !== undefined && theirs !== undefined) return ours !== theirs;
  return wanted.reset !== undefined && given.reset !== undefined && wanted.reset.value !== given.reset.value;
}

/**
 * What stands in a netlist for a latch of its specification: the latch at `index`, which may be the complement, or a
 * constant, or nothing. The proof assumes these equalities in one state and shows them for the next, which is an induction.
 */
export type StandIn = { index: number; opposite: boolean } | { constant: boolean } | undefined;

/** The ports must be aligned already. A claim that names no latch of the netlist counts for nothing. */
export function standInsOf({ latches, removed = [] }: Ports): StandIn[] {
  const removals = new Map(removed.map((removal) => [removal.name, removal]));
  const kept = new Map(latches.flatMap(({ name }, index) => (removals.has(name) ? [] : [[name, index]])));
  return latches.map(({ name }, own) => {
    const { reason, other = '' } = removals.get(name) ?? {};
    if (reason === undefined) return { index: own, opposite: false };
    if (reason === 'zero' || reason === 'one') return { constant: reason === 'one' };
    const index = kept.get(other);
    return reason === 'unused' || index === undefined ? undefined : { index, opposite: reason === 'opposite' };
  });
}

/** A latch that is claimed to equal one that the netlist does without too. An output such as their XOR may rest on that. */
interface Twin {
  index: number;
  leader: number;
  opposite: boolean;
}

/** Those claims for which both latches of the specification start, are clocked and are reset alike. */
function twinsOf({ latches }: Ports, removed: readonly RemovedLatch[] = []): Twin[] {
  const positions = new Map(latches.map(({ name }, index) => [name, index]));
  const unused = new Set(
    removed.flatMap(({ name, reason }) => (reason === 'unused' || reason === 'moved' ? [name] : [])),
  );
  return removed.flatMap(({ name, reason, other = '' }) => {
    const [index, leader, opposite] = [positions.get(name), positions.get(other), reason === 'opposite'];
    if (index === undefined || leader === undefined || !unused.has(other) || unused.has(name)) return [];
    const [ours, theirs] = [latches[index], latches[leader]];
    const isAlike = timingKey(ours) === timingKey(theirs) && latchFault(ours, theirs, opposite) === undefined;
    return isAlike && (opposite || reason === 'equal') ? [{ index, leader, opposite }] : [];
  });
}

/** Why a latch is not always a constant, even if its next state is. */
export function constantFault(latch: Latch, value: boolean): string | undefined {
  const mayDiffer = knownStart(latch) === !value || (latch.reset?.asynchronous && latch.reset.value !== value);
  return mayDiffer
    ? `the latch ${quoted(latch.name)} can be ${Number(!value)}, but the netlist has a constant for it`
    : undefined;
}

/** How two latches differ in what no logic can make up for. */
export function latchFault(wanted: Latch, given: Latch, inverted: boolean): string | undefined {
  const latch = `the latch ${quoted(wanted.name)}`;
  const [ours, theirs] = [wanted, given].map(knownStart);
  if (ours !== undefined && theirs !== (ours !== inverted)) {
    return `${latch} should start at ${Number(ours)}, but ${theirs === undefined ? 'has no initial value' : `starts at ${Number(theirs)}`}`;
  }
  const [ourKind, theirKind] = [wanted, given].map(({ trigger }) =>
    LEVEL_SENSITIVE.includes(trigger) ? 'level-sensitive' : trigger === 'asynchronous' ? trigger : 'edge-triggered',
  );
  if (ourKind !== theirKind) return `${latch} should be ${ourKind}, but is ${theirKind}`;
  if (
    wanted.reset?.asynchronous &&
    given.reset?.asynchronous &&
    given.reset.value !== (wanted.reset.value !== inverted)
  ) {
    return `${latch} should reset to ${Number(wanted.reset.value)}, but resets to the opposite`;
  }
  return undefined;
}

/**
 * Two tools seldom split a latch's logic into data, enable and reset alike, so those are folded into one next state.
 * Clocks and asynchronous resets are compared as functions. The ports must be aligned already.
 */
export function obligationsOf(source: Circuit, design: NamedNetlist, inverted: readonly boolean[]): Obligations {
  const circuit = withPlainLatches(source);
  const { ports, netlist } = foldNetlistControls(design);
  const { inputCount } = netlist;
  const isFlipped = (signal: Signal): boolean => inverted[signal - ports.inputs.length] === true;
  const cells = netlist.cells.map((cell): Cell => {
    const flip = (table: bigint, fanin: Signal, pin: number): bigint =>
      isFlipped(fanin) ? flipVariable(table, cell.fanins.length, pin) : table;
    return { ...cell, table: cell.fanins.reduce(flip, cell.table) };
  });
  const add = (cell: Cell): Signal => inputCount + cells.push(cell) - 1;
  const constant = (value: boolean): Given => ({ signal: add({ kind: 'constant', fanins: [], table: BigInt(value) }) });
  const standIns = standInsOf(ports);
  const theirs = (signal: Signal, flip: boolean, sink?: Omit<Sink, 'flip'>): Given => ({
    signal: flip === isFlipped(signal) ? signal : add({ kind: 'lut', fanins: [signal], table: 0b01n }),
    sink: sink && { ...sink, flip },
  });

  const { aig } = circuit;
  const sensitivities = sensitivitiesOf(circuit, true);
  const pairs: (Wanted & Given & { label: string })[] = [];
  const oblige = (label: string, wanted: Wanted, given: Given): void => void pairs.push({ label, ...wanted, ...given });
  const [ourNets, theirNets] = [circuit.ports, ports].map(controlNets);
  const controlIndex = new Map(design.ports.controls.map((name, index) => [name, index]));
  const everyInput = new Uint8Array(inputCount).fill(1);
  const ourOutput = (output: number): Wanted => ({
    value: circuit.values[output],
    care: circuit.cares[output],
    changing: sensitivities[output],
  });
  const ourNet = (name: string | undefined, flip: boolean): Wanted | undefined => {
    const place = name === undefined ? undefined : ourNets.get(name);
    const net = place && ('input' in place ? { value: aig.input(place.input), care: TRUE } : ourOutput(place.output));
    return net && { ...net, value: net.value ^ Number(flip) };
  };
  const theirNet = (name: string | undefined, flip: boolean): Given | undefined => {
    const place = name === undefined ? undefined : theirNets.get(name);
    if (!place || 'input' in place) return place && theirs(place.input, flip);
    return theirs(netlist.outputs[place.output], flip, { kind: 'control', index: controlIndex.get(name ?? '') ?? 0 });
  };

  ports.outputs.forEach((name, index) =>
    oblige(name, ourOutput(index), theirs(netlist.outputs[index], false, { kind: 'output', index })),
  );
  circuit.ports.latches.forEach((wanted, index) => {
    const standIn = standIns[index];
    if (!standIn) return;
    const [label, next] = [`${wanted.name} (next state)`, ourOutput(ports.outputs.length + index)];
    if ('constant' in standIn) return oblige(label, next, constant(standIn.constant));
    const given = ports.latches[standIn.index];
    oblige(
      label,
      next,
      theirs(netlist.outputs[ports.outputs.length + standIn.index], inverted[standIn.index] !== standIn.opposite, {
        kind: 'latch',
        index: standIn.index,
      }),
    );
    const ourClock = ourNet(wanted.clock, ACTIVE_LOW.includes(wanted.trigger));
    const theirClock = ourClock && theirNet(given.clock, ACTIVE_LOW.includes(given.trigger));
    if (ourClock && theirClock)
      oblige(`${wanted.name} (clock, as active high)`, { ...ourClock, changing: everyInput }, theirClock);
    if (!wanted.reset && !given.reset) return;
    oblige(
      `${wanted.name} (asynchronous reset, as active high)`,
      { value: FALSE, care: TRUE, ...ourNet(wanted.reset?.net, !wanted.reset?.activeHigh), changing: everyInput },
      theirNet(given.reset?.net, !given.reset?.activeHigh) ?? constant(false),
    );
  });
  for (const { index, leader, opposite } of twinsOf(circuit.ports, ports.removed)) {
    const [value, against] = [index, leader].map((latch) => circuit.values[ports.outputs.length + latch]);
    oblige(
      `${ports.latches[index].name} (next state, against its twin's)`,
      { value, against, care: TRUE },
      constant(opposite),
    );
    standIns[index] = { index: leader, opposite };
  }
  for (const { label, isInput, wanted, given } of pinPairs(circuit.ports, ports)) {
    if (wanted === null || (given === null && !isInput && circuit.ports.hardNets?.includes(wanted as string))) continue;
    const ours = typeof wanted === 'string' ? ourNet(wanted, false) : { value: wanted, care: TRUE };
    const signal =
      typeof given === 'string' ? theirNet(given, false) : given === null ? undefined : constant(given === 1);
    // An open pin could be either value.
    for (const one of signal === undefined ? [constant(false), constant(true)] : [signal])
      if (ours) oblige(label, ours, one);
  }
  const { invariant, ...specification } = assuming(standIns, aig, pairs, ports);
  return {
    specification: { ...specification, domain: relatedInputs(ports, codedInputs(ports)) },
    invariant,
    netlist: { inputCount, cells, outputs: pairs.map(({ signal }) => signal) },
    labels: pairs.map(({ label }) => label),
    sinks: pairs.map(({ sink }) => sink),
    changing: pairs.map(({ changing }) => changing),
  };
}

/** What the prover is to show: the obligations, wherever the invariants hold. */
export function claimOf({ specification, invariant }: Obligations): Claim {
  return { ...specification, cares: specification.cares.map((care) => specification.aig.and(care, invariant)) };
}

/** The specification with each removed latch read from what stands in for it. */
function assuming(
  standIns: readonly StandIn[],
  source: Aig,
  wanted: readonly Wanted[],
  ports: Ports,
): Specification & { invariant: Literal } {
  const { inputs, removed, relation } = ports;
  const [values, cares] = [wanted.map(({ value }) => value), wanted.map(({ care }) => care)];
  if (!removed && !relation) return { aig: source, values, cares, invariant: TRUE };
  const aig = new Aig(source.inputCount, source.andCount);
  const literals = range(aig.inputCount).map((input) => {
    const standIn = standIns[input - inputs.length];
    if (!standIn) return aig.input(input);
    return 'constant' in standIn
      ? Number(standIn.constant)
      : aig.input(inputs.length + standIn.index) ^ Number(standIn.opposite);
  });
  const [own, others, copiedCares] = [values, wanted.map(({ against = FALSE }) => against), cares].map((roots) =>
    copyCones(source, roots, aig, literals),
  );
  const holds = relation && invariantOf(ports, relation);
  return {
    aig,
    invariant: holds ? copyCones(holds.aig, holds.outputs, aig, literals)[0] : TRUE,
    values: own.map((value, at) => (others[at] === FALSE ? value : aig.xor(value, others[at]))),
    cares: copiedCares,
  };
}

/**
 * Checks the clocks that are no nets of the logic, as AIGER's is not. Those can only be told apart: latches that share
 * a clock and an edge on one side must share them on the other.
 */
export function clockFault(wanted: Circuit['ports'], given: Circuit['ports']): string | undefined {
  const [ourNets, theirNets] = [wanted, given].map(controlNets);
  const domainOf = ({ clock, trigger }: Latch): string => `${ACTIVE_LOW.includes(trigger)} ${clock ?? ''}`;
  const [forward, backward] = [new Map<string, string>(), new Map<string, string>()];
  for (const [index, standIn] of standInsOf(given).entries()) {
    if (!standIn || 'constant' in standIn) continue;
    const [ours, theirs] = [wanted.latches[index], given.latches[standIn.index]];
    const [isOurs, isTheirs] = [ourNets.get(ours.clock ?? ''), theirNets.get(theirs.clock ?? '')];
    if (isOurs && isTheirs) continue;
    const latch = `the latch ${quoted(ours.name)}`;
    if ([isOurs, isTheirs].some((place) => place && 'output' in place))
      return `${latch} has a gated clock on one side only`;
    if (ACTIVE_LOW.includes(ours.trigger) !== ACTIVE_LOW.includes(theirs.trigger))
      return `${latch} takes the other edge or level of its clock`;
    const [from, to] = [ours, theirs].map(domainOf);
    if ((forward.get(from) ?? to) !== to || (backward.get(to) ?? from) !== from) return `${latch} is on another clock`;
    forward.set(from, to);
    backward.set(to, from);
  }
  return undefined;
}
