import type { FabricReference } from '../db/encode.ts';
import type { MapOptionsRecord } from '../db/records.ts';
import type { Fabric } from '../engine/fabric/fabric.ts';
import { fabricNamed, FABRICS } from '../engine/targets/fabrics.ts';
import { parseFabric } from '../engine/formats/fabric/parse-fabric.ts';
import { EFFORTS, type MapOptions, OBJECTIVES } from '../engine/flow/options.ts';
import { choiceNamed } from '../engine/support/choices.ts';

// Between the engine's options and their stored form.

export function referenceTo(fabric: string | Fabric): FabricReference {
  if (typeof fabric === 'string') return { fabric };
  const description = JSON.stringify(fabric);
  const builtIn = FABRICS.some((known) => known.name === fabric.name && JSON.stringify(known) === description);
  return builtIn ? { fabric: fabric.name } : { fabric: fabric.name, fabricDescription: description };
}

export async function referencedFabric({ fabric, fabricDescription }: FabricReference): Promise<Fabric> {
  return fabricDescription === undefined ? fabricNamed(fabric) : parseFabric(fabricDescription);
}

export function optionsRecordOf(options: MapOptions): MapOptionsRecord {
  const { objective, effort, method, script, maxDepth, time, seed, ignoreDontCares, reachable, verify } = options;
  const { clocks, device, speed, infer } = options;
  const search = { objective, effort, method, script, maxDepth, time, seed };
  return {
    ...referenceTo(options.fabric),
    ...search,
    ignoreDontCares,
    reachable,
    verify,
    clocks,
    device,
    speed,
    infer,
  };
}

export async function engineOptionsOf({ fabricDescription, ...record }: MapOptionsRecord): Promise<MapOptions> {
  return {
    ...record,
    // A vendor's fabric goes by its name, which is how the engine knows the family.
    fabric: fabricDescription === undefined ? record.fabric : await parseFabric(fabricDescription),
    objective: choiceNamed('objective', OBJECTIVES, record.objective).name,
    effort: choiceNamed('effort', EFFORTS, record.effort).name,
  };
}
