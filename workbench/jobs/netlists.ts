import type { StoredFile } from '../../db/circuits.ts';
import { decodeCircuit, decodeNetlist, unpackText } from '../../db/decode.ts';
import { pack } from '../../db/encode.ts';
import { parseRecord } from '../../db/parse.ts';
import { type AnnotationsRecord, annotationsRecord } from '../../db/records.ts';
import { slownessOf } from '../../engine/targets/devices.ts';
import type { MappedDesign } from '../../engine/formats/format.ts';
import { writeNetlist, type Written } from '../../engine/formats/write.ts';
import { fullySpecified } from '../../engine/network/circuit.ts';
import { netlistToAig } from '../../engine/network/convert.ts';
import { ClockTree, type Frequencies } from '../../engine/timing/clocks.ts';
import { timingOf } from '../../engine/timing/report.ts';
import type { ClockTiming, Comparison, NetlistView } from '../api.ts';
import { referencedFabric } from '../map-options.ts';
import { safeFileName } from '../names.ts';
import { comparisonOf } from '../views/comparison.ts';
import { viewOf } from '../views/netlist-view.ts';

export async function designOf(stored: Uint8Array): Promise<MappedDesign> {
  const { ports, netlist, ...reference } = decodeNetlist(stored);
  return { ports, netlist, fabric: await referencedFabric(reference) };
}

/** A run's netlist as it is stored, with what ties it to its source. */
export interface AnnotatedNetlist {
  netlist: Uint8Array;
  annotations: Uint8Array;
}

/** For a run that was stored without its annotations. A learned netlist has no circuit, and is its own source. */
export async function annotate({ netlist, logic }: { netlist: Uint8Array; logic?: Uint8Array }): Promise<Uint8Array> {
  const design = decodeNetlist(netlist);
  const circuit = logic
    ? decodeCircuit(logic)
    : { ...fullySpecified(netlistToAig(design.netlist)), ports: design.ports };
  return pack((await import('../views/annotations.ts')).annotationsOf(circuit, design));
}

export function decodeAnnotations(bytes: Uint8Array): AnnotationsRecord {
  return parseRecord(annotationsRecord, unpackText(bytes));
}

export async function netlistView({ netlist, annotations }: AnnotatedNetlist): Promise<NetlistView> {
  return viewOf(await designOf(netlist), decodeAnnotations(annotations));
}

/** `device` is the chip whose delays count. */
export async function timingView(input: {
  netlist: Uint8Array;
  device?: string;
  speed?: number;
  clocks?: Frequencies;
  paths: number;
}): Promise<ClockTiming[] | undefined> {
  const design = await designOf(input.netlist);
  const targets = new ClockTree(design.ports, design.fabric.name).frequencies(input.clocks);
  const timing = timingOf(design, input.paths, slownessOf(design.fabric.name, input.device, input.speed));
  return timing?.map((one) => ({ ...one, target: targets.get(one.clock ?? '') }));
}

export async function compareNetlists(
  runs: (AnnotatedNetlist & { device?: string; speed?: number })[],
): Promise<Comparison> {
  const [left, right] = await Promise.all(
    runs.map(async (run) => ({ view: await netlistView(run), timing: await timingView({ ...run, paths: Infinity }) })),
  );
  return comparisonOf(left, right);
}

/** A stored netlist, with the source's names and lines if it has annotations. */
export async function namedDesign(input: { netlist: Uint8Array; annotations?: Uint8Array }): Promise<MappedDesign> {
  const origins = input.annotations && decodeAnnotations(input.annotations);
  return { ...(await designOf(input.netlist)), netNames: origins?.netNames, origins };
}

export async function exportNetlist(input: {
  netlist: Uint8Array;
  annotations?: Uint8Array;
  format: string;
}): Promise<Written> {
  return writeNetlist(input.format, await namedDesign(input));
}

export async function learnedFile(stored: Uint8Array): Promise<StoredFile> {
  const design = await designOf(stored);
  return { name: `${safeFileName(design.ports.name)}.aag`, bytes: (await writeNetlist('aag', design)).bytes };
}
