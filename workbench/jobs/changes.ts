import type { CircuitSource } from '../../db/circuits.ts';
import { decodeCircuit, decodeNetlist } from '../../db/decode.ts';
import { slownessOf } from '../../engine/targets/devices.ts';
import { ClockTree, type Frequencies } from '../../engine/timing/clocks.ts';
import type { LineSlack, StateGraph } from '../api.ts';
import { stateGraphs } from '../machines/state-graphs.ts';
import { StateNames } from '../machines/state-names.ts';
import { lineSlacks } from '../views/line-slacks.ts';
import { sourceTexts } from './circuits.ts';
import { type AnnotatedNetlist, decodeAnnotations, designOf } from './netlists.ts';

/** `device` is the chip whose delays count. */
export async function lineSlacksView(
  input: AnnotatedNetlist & { device?: string; speed?: number; clocks?: Frequencies },
): Promise<LineSlack[]> {
  const design = await designOf(input.netlist);
  const targets = new ClockTree(design.ports, design.fabric.name).frequencies(input.clocks);
  return lineSlacks(
    design,
    decodeAnnotations(input.annotations),
    targets,
    slownessOf(design.fabric.name, input.device, input.speed),
  );
}

export async function stateGraphsView(input: {
  netlist: Uint8Array;
  logic: Uint8Array;
  source: CircuitSource;
}): Promise<StateGraph[]> {
  const texts = new Map((await sourceTexts(input.source)).map(({ name, text = '' }) => [name, text]));
  return stateGraphs(decodeCircuit(input.logic), decodeNetlist(input.netlist).ports, new StateNames(texts));
}
