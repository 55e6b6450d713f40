import { z } from 'zod';
import type { SourceMap, SourceNet } from '../engine/network/origins.ts';
import type {
  Bus,
  DeclaredPort,
  HardCell,
  HardPin,
  Inference,
  Latch,
  Ports,
  Recoding,
  RemovedLatch,
  StateRelation,
  StateCodes,
} from '../engine/network/ports.ts';

// What the packed blobs hold: gzipped JSON of these shapes. They are the file format, whatever the engine keeps in
// memory. `satisfies` stops the build when the engine gains a field that would not be stored.

const names = z.array(z.string());
const direction = z.enum(['input', 'output']);
const values = z.record(z.string(), z.string());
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
  reset: z
    .object({ ...control, value: z.boolean(), asynchronous: z.boolean(), needsEnable: z.boolean().optional() })
    .optional(),
  inverted: z.boolean().optional(),
  attributes: values.optional(),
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
  inout: z.boolean().optional(),
  attributes: values.optional(),
} satisfies Record<keyof DeclaredPort, unknown>);

const hardPin = z.object({
  name: z.string(),
  direction: z.enum(['input', 'output', 'inout']),
  bits: z.array(z.union([z.string(), z.literal([0, 1, null])])),
  pad: z.boolean().optional(),
  open: z.boolean().optional(),
} satisfies Record<keyof HardPin, unknown>);

const hardCell = z.object({
  name: z.string(),
  type: z.string(),
  parameters: values,
  attributes: values,
  pins: z.array(hardPin),
} satisfies Record<keyof HardCell, unknown>);

const removed = z.object({
  name: z.string(),
  reason: z.enum(['zero', 'one', 'equal', 'opposite', 'unused', 'moved']),
  other: z.string().optional(),
} satisfies Record<keyof RemovedLatch, unknown>);

const stateCodes = z.object({ latches: names, codes: names } satisfies Record<keyof StateCodes, unknown>);

const recoding = z.object({
  name: z.string(),
  source: stateCodes,
  netlist: stateCodes,
} satisfies Record<keyof Recoding, unknown>);

const relation = z.object({
  variables: names,
  ands: counts,
  added: z.array(
    z.object({
      name: z.string(),
      like: z.string(),
      value: z.int().nonnegative().optional(),
      levels: z.int().optional(),
    }),
  ),
  moved: z.array(z.object({ name: z.string(), value: z.int().nonnegative() })),
  invariants: counts,
} satisfies Record<keyof StateRelation, unknown>);

const inference = z.object({
  family: z.enum(['ice40', 'ecp5', 'xilinx7', 'gowin']),
  blockRam: z.boolean(),
  lutRam: z.boolean(),
  carry: z.boolean(),
  dsp: z.boolean(),
  spram: z.boolean().optional(),
  device: z.string().optional(),
  fsm: z.boolean(),
  merge: z.boolean(),
  aims: z.record(z.string(), z.enum(['area', 'balanced', 'speed', 'off'])).optional(),
} satisfies Record<keyof Inference, unknown>);

const sourceNet = z.object({
  literal: z.int().nonnegative(),
  care: z.int().nonnegative().optional(),
  name: z.string().optional(),
  aliases: names.optional(),
  instance: z.string(),
  fanins: counts.optional(),
  adder: z.int().nonnegative().optional(),
  file: z.string().optional(),
  line: z.int().optional(),
} satisfies Record<keyof SourceNet, unknown>);

const positions = z.array(z.int());

const sourceMap = z.object({
  nets: z.array(sourceNet),
  instances: z.array(z.object({ path: z.string(), module: z.string() })),
  ascending: names.optional(),
  constants: z.record(z.string(), z.boolean()).optional(),
  unused: names.optional(),
  sinks: z
    .object({ outputs: positions, latches: z.array(positions), hardCells: z.array(z.array(positions)) })
    .optional(),
} satisfies Record<keyof SourceMap, unknown>);

const ports = z.object({
  name: z.string(),
  inputs: names,
  outputs: names,
  latches: z.array(latch),
  controls: names,
  hardCells: z.array(hardCell).optional(),
  hardNets: names.optional(),
  removed: z.array(removed).optional(),
  clockNames: z.array(z.object({ net: z.string(), names })).optional(),
  recoded: z.array(recoding).optional(),
  relation: relation.optional(),
  record: z.string().optional(),
  inference: inference.optional(),
  synthesized: z.boolean().optional(),
  buses: z.array(bus).optional(),
  declared: z.array(declared).optional(),
} satisfies Record<keyof Ports, unknown>);

/** Literals are numbered as in AIGER: the constant, the logic's inputs, then the ANDs, each a pair in `ands`. */
const logicRecord = z.object({ ands: counts, values: counts, cares: counts });

export const circuitRecord = logicRecord.extend({
  readerVersion: z.int().optional(),
  ports,
  source: sourceMap.optional(),
  /** The same logic, cut open at its adders and kept boundaries. */
  cut: logicRecord.extend({ cells: z.array(z.enum(['adder', 'wire', 'operand'])) }).optional(),
});

/** Signals are the logic's inputs, then the cells in topological order. Each column has an entry for each cell. */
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
  /** The pin that each of those is on. Without it, each is on the pin at its position. */
  pins: counts.optional(),
  /** 0, or 1 more than the cell's `adder`. Absent where no cell has one. */
  adders: counts.optional(),
  outputs: counts,
});

export type LogicRecord = z.infer<typeof logicRecord>;
export type CircuitRecord = z.infer<typeof circuitRecord>;
export type NetlistRecord = z.infer<typeof netlistRecord>;
