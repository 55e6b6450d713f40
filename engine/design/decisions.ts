import { FALSE, type Literal, TRUE } from '../network/aig.ts';
import { groupBy } from '../support/arrays.ts';
import { adderChains } from './forks.ts';
import type { Cut, Machine } from './machine.ts';

/** Adder bits of which each takes the carry of the one before. */
export interface Chain {
  bits: Cut[];
  /** Whether only carries are read, as in a comparison. */
  compares: boolean;
}

/** Something that can be built either with the fabric's special cells and pins, or as plain logic. */
export type Decision =
  | { kind: 'chain'; chain: Chain; size: number; /** Whether one operand is a constant. */ isUnary: boolean }
  | {
      kind: 'enable' | 'reset';
      control: Literal;
      /** The latches that share the control. */ size: number;
      isComputed: boolean;
    };

/** The decisions that come out as plain logic. */
export type Plan = ReadonlySet<Decision>;

/** `live` marks the inputs of the graph that something reads. */
export function decisionsIn(machine: Machine, live: Uint8Array): Decision[] {
  const { aig, ports, registers } = machine;
  const chains = adderChains(machine).map((bits): Decision => {
    const chain = { bits, compares: bits.every(({ input }) => !live[input + 1]) };
    const isUnary = chain.bits.every(({ operands: [a, b] }) => a <= TRUE || b <= TRUE);
    return { kind: 'chain', chain, size: chain.bits.length, isUnary };
  });
  const controls = (['enable', 'reset'] as const).flatMap((kind) => {
    const used = registers.flatMap((register, index) => {
      const isFixed = kind === 'reset' && ports.latches[index].reset?.asynchronous;
      return !register || isFixed || register[kind] === (kind === 'enable' ? TRUE : FALSE) ? [] : [register[kind]];
    });
    return [...groupBy(used, (control) => control)].map(([control, { length }]): Decision => {
      return { kind, control, size: length, isComputed: aig.isAnd(control >> 1) };
    });
  });
  return [...chains, ...controls];
}

/** The sizes up to which things become plain logic. */
export interface Thresholds {
  /** Bits of an adder. A counter and a comparison with a constant count for less, since they take fewer LUTs. */
  chain: number;
  /** Flip-flops that share a control. */
  enable: number;
  reset: number;
}

/** A control that takes a LUT of its own is worth a pin only if more flip-flops share it. */
export function planFor(decisions: readonly Decision[], thresholds: Thresholds): Plan {
  const weightOf = (decision: Decision): number => {
    if (decision.kind !== 'chain') return decision.isComputed ? decision.size : 2 * decision.size;
    return decision.size / (decision.isUnary ? (decision.chain.compares ? 16 : 1.5) : 1);
  };
  return new Set(decisions.filter((decision) => weightOf(decision) <= thresholds[decision.kind]));
}
