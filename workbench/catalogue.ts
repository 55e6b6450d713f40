import { DEVICES, speedGradesOf } from '../engine/targets/devices.ts';
import type { Fabric } from '../engine/fabric/fabric.ts';
import { FABRICS } from '../engine/targets/fabrics.ts';
import { TARGETS } from '../engine/targets/targets.ts';
import { METHODS } from '../engine/flow/methods.ts';
import { DEFAULT_OPTIONS, EFFORTS, inferenceFor, OBJECTIVES } from '../engine/flow/options.ts';
import { PASSES } from '../engine/flow/passes.ts';
import { canRead, canWrite, formatNamed, FORMATS } from '../engine/formats/formats.ts';
import { LEARNERS } from '../engine/learn/options.ts';
import { HEURISTICS } from '../engine/minimize/heuristics.ts';
import { FAMILIES } from '../engine/network/ports.ts';
import type { Catalogue, Choice, FabricInfo, MapSettings } from './api.ts';
import { listExamples } from './examples.ts';
import { TABLE_LIMITS } from './limits.ts';
import { optionsRecordOf } from './map-options.ts';

const PORTFOLIO: Choice = { name: 'auto', summary: 'Tries the methods below and searches on from the best' };

export const DEFAULT_SETTINGS: MapSettings = optionsRecordOf(DEFAULT_OPTIONS);

export const CHOICES = {
  methods: choicesOf([PORTFOLIO, ...METHODS]),
  fabrics: FABRICS.map(fabricInfoOf),
  objectives: choicesOf(OBJECTIVES),
  efforts: choicesOf(EFFORTS),
  learners: choicesOf(LEARNERS),
  heuristics: choicesOf(HEURISTICS),
};

function choicesOf(table: readonly Choice[]): Choice[] {
  return table.map(({ name, summary }) => ({ name, summary }));
}

export function fabricInfoOf({ name, summary, cell, lutSize }: Fabric): FabricInfo {
  return { name, summary, cell, lutSize };
}

export function extensionOf(format: string): string {
  return formatNamed(format).extensions[0];
}

export function catalogueOf(examplesFolder: string): Catalogue {
  return {
    ...CHOICES,
    formats: FORMATS.map((format) => ({
      name: format.name,
      summary: format.summary,
      extensions: [...format.extensions],
      reads: canRead(format),
      writesNetlist: canWrite(format),
      writesCircuit: canWrite(format),
    })),
    devices: DEVICES.map(({ name, summary, family, logicCells, blockRams, sprams, dspBlocks }) => ({
      name,
      summary,
      family,
      logicCells,
      blockRams,
      sprams,
      dspBlocks,
      speedGrades: Object.keys(speedGradesOf(family, name)).map(Number),
      constraints: TARGETS[family].toolchain.constraints,
      picksPins: !TARGETS[family].toolchain.portNeeds,
    })),
    dspFabrics: FAMILIES.filter((fabric) => inferenceFor({ fabric })?.dsp),
    passes: PASSES.map(({ name, summary, parameters }) => ({
      name,
      summary,
      parameters: Object.keys(parameters),
    })),
    defaults: DEFAULT_SETTINGS,
    examples: listExamples(examplesFolder).map(({ key, title, summary, kind }) => ({ key, title, summary, kind })),
    tableLimits: TABLE_LIMITS,
  };
}
