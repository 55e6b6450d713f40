import { z } from 'zod';

// What the JSON columns hold. These shapes are the file format, so a field may be added as optional, and any other
// change needs a migration. Names of methods, fabrics and the like are plain text, which outlives the engine's tables.

const count = z.int().nonnegative();
const share = z.number().min(0).max(1);
const unit = z.enum(['lut', 'mux', 'and']);
const size = { cells: count, depth: count };

export const problemRecord = z.object({
  kind: z.enum(['input', 'limit', 'fault']),
  message: z.string(),
  file: z.string().optional(),
  line: count.optional(),
});

export const readSettingsRecord = z.object({
  format: z.string().optional(),
  encoding: z.string().optional(),
  top: z.string().optional(),
  parameters: z.record(z.string(), z.string()).optional(),
  defines: z.record(z.string(), z.string()).optional(),
  /** The names of the files whose modules are read only where the others lack them. */
  libraries: z.array(z.string()).optional(),
  /** Which of several stored files of one name a path means, where it stands in the file `from`. */
  meantFiles: z.array(z.object({ from: z.string(), path: z.string(), file: z.string() })).optional(),
  inputs: count.optional(),
  columns: z.record(z.string(), z.enum(['input', 'output', 'ignore'])).optional(),
  empty: z.enum(['free', 'zero']).optional(),
  tieUndriven: z.boolean().optional(),
  unlisted: z.enum(['free', 'zero']).optional(),
  reader: z.enum(['slang', 'yosys']).optional(),
  readSeconds: z.number().positive().optional(),
});

/** A linked circuit as it was last read from disk. */
export const lastReadRecord = z.object({
  /** The SHA-256 of each file, by its name. */
  digests: z.record(z.string(), z.string()),
  /** The names of the files that have been added by hand since it was linked. */
  added: z.array(z.string()).optional(),
  /** What its file list said. */
  settings: readSettingsRecord,
  /** Those of the design, and the others that could have been its top. */
  modules: z.array(z.string()),
});

export const circuitFiguresRecord = z.object({
  format: z.string(),
  inputs: count,
  outputs: count,
  latches: count,
  ands: count,
  depth: count,
  dontCareShare: share,
});

export const descriptionRecord = z.object({
  warnings: z.array(problemRecord),
  inputs: z.array(z.string()),
  latches: z.array(z.object({ name: z.string(), initial: z.string(), clock: z.string().optional() })),
  outputs: z.array(z.object({ name: z.string(), role: z.enum(['output', 'latch', 'control']), dontCareShare: share })),
  exactShares: z.boolean(),
});

export const exampleFiguresRecord = z.object({
  inputs: count,
  outputs: count,
  rows: count,
  warnings: z.array(z.string()),
  /** How the file is read. Formats 1 and 2 went by `inputs` alone. */
  settings: readSettingsRecord.optional(),
});

export const mapOptionsRecord = z.object({
  fabric: z.string(),
  /** The JSON text of a fabric that is not built in. */
  fabricDescription: z.string().optional(),
  objective: z.string(),
  effort: z.string(),
  method: z.string(),
  script: z.string().optional(),
  maxDepth: count.optional(),
  time: z.number().positive().optional(),
  seed: count,
  ignoreDontCares: z.boolean(),
  reachable: z.boolean(),
  verify: z.boolean(),
  clocks: z.record(z.string(), z.number().positive()).optional(),
  /** Whether the clocks were not asked for, but come from the constraints of the circuit's board. */
  clocksFromBoard: z.boolean().optional(),
  device: z.string().optional(),
  speed: count.optional(),
  infer: z
    .partialRecord(z.enum(['blockRam', 'spram', 'lutRam', 'carry', 'dsp', 'fsm', 'merge']), z.boolean())
    .optional(),
});

const heldBack = z.union([z.object({ share: share.lt(1) }), z.object({ exampleSetId: count })]);

export const learnOptionsRecord = z.object({
  learner: z.string(),
  seed: count,
  maxGates: count.optional(),
  validation: heldBack.optional(),
  test: heldBack.optional(),
});

export const runFiguresRecord = z.object({
  ...size,
  unit,
  cellCounts: z.record(z.string(), count),
  /** Of another tool's netlist, where that is known. */
  fabric: z.string().optional(),
  lutSize: count.optional(),
  /** On a vendor's fabric: what its placer is expected to report, and the slowest clock. */
  logicCells: count.optional(),
  megahertz: z.number().optional(),
  method: z.string().optional(),
  proof: z.enum(['proved', 'unproved', 'skipped', 'different']).optional(),
  accuracy: z.object({ train: share, validation: share.optional(), test: share.optional() }).optional(),
  examples: z.object({ train: count, validation: count.optional(), test: count.optional() }).optional(),
  /** How many of the report's warnings, from the first on, are the reader's. */
  sourceWarnings: count.optional(),
  stopped: z.boolean(),
  seconds: z.number().nonnegative(),
});

const changeRecord = z.object({
  kind: z.string(),
  sentence: z.string(),
  file: z.string().optional(),
  line: z.int().optional(),
  saved: z.record(z.string(), z.number()),
});

export const reportRecord = z.object({
  stages: z.array(z.object({ ...size, name: z.string(), unit })),
  front: z.array(z.object(size)),
  /** The passes that made the netlist. */
  script: z.string().optional(),
  optimal: z.boolean().optional(),
  changes: z.array(changeRecord).optional(),
  curve: z.array(z.object({ ...size, seconds: z.number() })),
  warnings: z.array(z.string()),
  counterexample: z
    .object({
      output: z.string(),
      expected: z.boolean(),
      inputs: z.array(z.object({ name: z.string(), value: z.boolean() })),
    })
    .optional(),
});

/** What ties a run's netlist to its source. `NetlistView` in the workbench's API describes these fields. */
export const annotationsRecord = z.object({
  netNames: z.array(z.string()),
  modules: z.array(z.object({ path: z.string(), module: z.string(), parent: z.int() })).min(1),
  places: z.array(z.object({ file: z.string(), line: z.int() })),
  origins: z.array(z.object({ module: count, places: z.array(count), approximate: z.boolean() })),
  originOf: z.array(count),
  inputOrigins: z.array(count).optional(),
  pinOrigins: z.array(count).optional(),
  aliases: z.array(z.array(z.string())).optional(),
  absorbed: z.array(z.array(z.string())).optional(),
  lost: z
    .array(
      z.object({
        name: z.string(),
        fate: z.enum(['merged', 'recoded', 'moved', 'zero', 'one', 'unused']),
        into: z.string().optional(),
      }),
    )
    .optional(),
  ascending: z.array(z.string()).optional(),
  cares: z.object({ ands: z.array(count), outputs: z.array(count) }).optional(),
});

/** The chip that a circuit's runs are built for, and its pin constraints. */
export const boardRecord = z.object({
  device: z.string(),
  /** It goes on the placer's command line, where it must not read as a flag. */
  package: z
    .string()
    .regex(/^\w[\w:/.-]*$/, 'expected a name such as ct256')
    .optional(),
  pins: z.string().optional(),
});

const usage = z.object({ used: count, available: count });

const buildTry = z.object({
  how: z.enum(['placed', 'moved']),
  moves: z.object({ remapped: count, copied: count, retimed: count }).partial().optional(),
  logicCells: count.optional(),
  megahertz: z.number().optional(),
  target: z.number().optional(),
  problem: z.string().optional(),
});

export const buildFiguresRecord = z.object({
  logicCells: usage,
  blockRams: usage,
  clocks: z.array(z.object({ name: z.string(), megahertz: z.number(), target: z.number().optional() })),
  utilization: z.record(z.string(), usage),
  seed: count,
  seconds: z.number().nonnegative(),
  tries: z.array(buildTry).optional(),
  kept: count.optional(),
  from: count.optional(),
});

/** The head of a fabric's description, whose whole is the format that users write. */
export const fabricRecord = z.object({ name: z.string(), summary: z.string(), cell: unit, lutSize: count });

export type AnnotationsRecord = z.infer<typeof annotationsRecord>;
export type BoardRecord = z.infer<typeof boardRecord>;
export type BuildFiguresRecord = z.infer<typeof buildFiguresRecord>;
export type FabricRecord = z.infer<typeof fabricRecord>;
export type LastReadRecord = z.infer<typeof lastReadRecord>;
export type ProblemRecord = z.infer<typeof problemRecord>;
export type ReadSettingsRecord = z.infer<typeof readSettingsRecord>;
export type CircuitFiguresRecord = z.infer<typeof circuitFiguresRecord>;
export type DescriptionRecord = z.infer<typeof descriptionRecord>;
export type ExampleFiguresRecord = z.infer<typeof exampleFiguresRecord>;
export type MapOptionsRecord = z.infer<typeof mapOptionsRecord>;
export type LearnOptionsRecord = z.infer<typeof learnOptionsRecord>;
export type RunFiguresRecord = z.infer<typeof runFiguresRecord>;
export type ReportRecord = z.infer<typeof reportRecord>;
