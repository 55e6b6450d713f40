import { decodeCircuit, decodeNetlist } from '../../db/decode.ts';
import type { NetlistModel, SimulationModel } from '../api.ts';
import { modelOfCircuit, modelOfNetlist } from '../simulation/models.ts';
import { type AnnotatedNetlist, decodeAnnotations } from './netlists.ts';

export function sourceModel(logic: Uint8Array): SimulationModel {
  return modelOfCircuit(decodeCircuit(logic));
}

export function netlistModel({ netlist, annotations }: AnnotatedNetlist): NetlistModel {
  return modelOfNetlist(decodeNetlist(netlist), decodeAnnotations(annotations));
}
