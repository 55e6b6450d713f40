import type { Fabric } from '../fabric/fabric.ts';
import { FALSE, type Literal, TRUE } from '../network/aig.ts';
import { groupBy } from '../support/arrays.ts';
import { targetNamed } from '../targets/targets.ts';
import { adderChains } from './forks.ts';
import type { Cut, Machine } from './machine.ts';

/** Adder bits of which each takes the carry of the one before. */
export interface Chain {
  bits: Cut[];
  /** Whether only carries are read, as in a comparison. */
  compares: boolean;
  /** Whether one operand is a constant. */
  isUnary: boolean;
}

/**
 * A way to depart from giving every adder one carry chain and every control a pin. `size` counts the adder's bits, or the
 * flip-flops that share the control.
 *
 * - `chain`, `enable`, `reset`: it becomes plain logic.
 * - `groups`: a comparison takes one carry cell for several bits.
 * - `select`: an adder becomes a carry-select adder.
 */
export type Decision =
  | { kind: 'chain' | 'groups' | 'select'; chain: Chain; size: number; savesCells?: boolean }
  | { kind: 'enable' | 'reset'; control: Literal; size: number; isComputed: boolean };

/** The decisions that are taken. */
export type Plan = ReadonlySet<Decision>;

/** A machine that is ready for decisions. `live` marks the inputs of its graph that something reads. */
export interface Prepared {
  machine: Machine;
  live: Uint8Array;
  decisions: Decision[];
}

/** On fewer bits than these, the LUTs that shorten a chain take longer than the carries that they spare. */
export const LEAST_BITS = { groups: 8, select: 16 };

function shorterChain(chain: Chain, { name, hasLogicCells }: Fabric): Decision[] {
  const { length: size } = chain.bits;
  if (!chain.compares) return size < LEAST_BITS.select ? [] : [{ kind: 'select', chain, size }];
  // Where a carry cell has a LUT of its own, two more for each group gain nothing.
  if (size < LEAST_BITS.groups || targetNamed(name)?.chains.takesLuts) return [];
  return [{ kind: 'groups', chain, size, savesCells: !hasLogicCells }];
}

export function decisionsIn(machine: Machine, live: Uint8Array, fabric: Fabric): Decision[] {
  const { aig, ports, registers } = machine;
  const chains = adderChains(machine).map((bits): Chain => ({
    bits,
    compares: bits.every(({ input }) => !live[input + 1]),
    isUnary: bits.every(({ operands: [a, b] }) => a <= TRUE || b <= TRUE),
  }));
  const controls = (['enable', 'reset'] as const).flatMap((kind) => {
    const used = registers.flatMap((register, index) => {
      const isFixed = kind === 'reset' && ports.latches[index].reset?.asynchronous;
      return !register || isFixed || register[kind] === (kind === 'enable' ? TRUE : FALSE) ? [] : [register[kind]];
    });
    return [...groupBy(used, (control) => control)].map(([control, { length }]): Decision => {
      return { kind, control, size: length, isComputed: aig.isAnd(control >> 1) };
    });
  });
  return [
    ...chains.map((chain): Decision => ({ kind: 'chain', chain, size: chain.bits.length })),
    ...controls,
    ...chains.flatMap((chain) => shorterChain(chain, fabric)),
  ];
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
  const isTaken = (decision: Decision): boolean => {
    const { kind, size } = decision;
    if ('control' in decision) return (decision.isComputed ? size : 2 * size) <= thresholds[decision.kind];
    const { isUnary, compares } = decision.chain;
    if (kind !== 'chain') return decision.savesCells === true;
    return size / (isUnary ? (compares ? 16 : 1.5) : 1) <= thresholds.chain;
  };
  return new Set(decisions.filter(isTaken));
}
