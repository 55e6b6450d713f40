import { type Bdd, type Edge, type Isf, ONE } from '../bdd/bdd.ts';
import { support } from '../bdd/measure.ts';
import { cubeOf, exists } from '../bdd/quantify.ts';

/** An incompletely specified function as its on-set and off-set. Unlike `[f, c]`, this form is canonical. */
export interface Sets {
  on: Edge;
  off: Edge;
}

export function setsOf(bdd: Bdd, { value, care }: Isf): Sets {
  return { on: bdd.and(value, care), off: bdd.and(value ^ 1, care) };
}

export function complementOf({ on, off }: Sets): Sets {
  return { on: off, off: on };
}

export function edgesOfSets(functions: readonly Sets[]): Edge[] {
  return functions.flatMap(({ on, off }) => [on, off]);
}

export function isFullySpecified({ on, off }: Sets): boolean {
  return on === (off ^ 1);
}

/** Spends the don't cares that depend on variables which the listed value does not read. */
export function withinListedSupport(bdd: Bdd, { value, care }: Isf): Isf {
  if (care <= ONE) return { value, care };
  const listed = new Set(support(bdd, [value]));
  const others = support(bdd, [care]).filter((variable) => !listed.has(variable));
  return { value, care: exists(bdd, care, cubeOf(bdd, others)) };
}

/** Drops each variable in turn that is not needed to tell the on-set from the off-set. */
export function withoutVariables(bdd: Bdd, sets: Sets, variables: readonly number[]): Sets {
  if (isFullySpecified(sets)) return sets;
  let { on, off } = sets;
  for (const variable of variables) {
    const cube = bdd.variable(variable);
    const smoothOn = exists(bdd, on, cube);
    if (!bdd.disjoint(smoothOn, off)) continue;
    on = smoothOn;
    off = exists(bdd, off, cube);
  }
  return { on, off };
}
