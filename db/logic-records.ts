import { z } from 'zod';
import type { Bus, DeclaredPort, Latch, Ports } from '../engine/network/ports.ts';

// What the packed blobs hold: gzipped JSON of these shapes. They are the file format, whatever the engine keeps in
// memory. `satisfies` stops the build when the engine gains a field that would not be stored.

const names = z.array(z.string());
const direction = z.enum(['input', 'output']);
const control = { net: z.string(), activeHigh: z.boolean() };

/** Checked without zod's walk, which is slow on a million entries. */
const counts = z.custom<number[]>(
  (value) => Array.isArray(value) && value.every((entry) => Number.isInteger(entry) && entry >= 0),
  'expected whole numbers',
);

const latch = z.object({
  name: z.string(),
  dataName: z.string().optional(),
  initial: z.enum(['zero', 'one', 'free', 'unknown']),
  trigger: z.enum(['rising', 'falling', 'high', 'low', 'asynchronous']).optional(),
  clock: z.string().optional(),
  enable: z.object(control).optional(),
  reset: z.object({ ...control, value: z.boolean(), asynchronous: z.boolean() }).optional(),
} satisfies Record<keyof Latch, unknown>);

const bus = z.object({
  name: z.string(),
  direction,
  left: z.int(),
  right: z.int(),
  bits: counts,
  signed: z.boolean().optional(),
} satisfies Record<keyof Bus, unknown>);

const declared = z.object({
  name: z.string(),
  direction,
  bit: z.int().nonnegative().optional(),
} satisfies Record<keyof DeclaredPort, unknown>);

const ports = z.object({
  name: z.string(),
  inputs: names,
  outputs: names,
  latches: z.array(latch),
  controls: names,
  buses: z.array(bus).optional(),
  declared: z.array(declared).optional(),
} satisfies Record<keyof Ports, unknown>);

/** Literals are numbered as in AIGER: the constant, the inputs, the latches, then the ANDs, each a pair in `ands`. */
export const circuitRecord = z.object({ ports, ands: counts, values: counts, cares: counts });

/** Signals are the inputs, the latches, then the cells in topological order. Each column has an entry for each cell. */
export const netlistRecord = z.object({
  ports,
  fabric: z.string(),
  fabricDescription: z.string().optional(),
  /** Positions in `KIND_CODES`. */
  kinds: counts,
  /** Of dedicated multiplexers, and 0 for other cells. */
  tiers: counts,
  faninCounts: counts,
  /** Hexadecimal, with the first fan-in as the row's low bit. */
  tables: names,
  /** Those of all cells, one after another. */
  fanins: counts,
  outputs: counts,
});

export type CircuitRecord = z.infer<typeof circuitRecord>;
export type NetlistRecord = z.infer<typeof netlistRecord>;
