import type { Circuit, WordChoices } from '../../../network/circuit.ts';
import { type Aims, withAims } from '../../../network/ports.ts';
import type { JsonModule } from '../../../word/yosys-json.ts';
import type { Warn } from '../../format.ts';
import { elaborate } from './elaborate.ts';
import type { FlatModule } from './elaboration.ts';
import { toCircuit } from './to-circuit.ts';

/** A module's circuit. One that is read for a family can be built again with other aims, without Yosys. */
export async function circuitWithChoices({ module, ...flat }: FlatModule, warn: Warn): Promise<Circuit> {
  const { inference } = flat;
  if (!inference || flat.hardCells !== 'source') return toCircuit(await elaborate({ ...flat, module }, warn), warn);
  const text = JSON.stringify(module);
  /** Each with the passes whose aims have made a difference to it. */
  const made: { circuit: Circuit; asked: string[] }[] = [];
  const built = async (own: JsonModule, aims: Aims, report: Warn): Promise<Circuit> => {
    const design = await elaborate({ ...flat, module: own, inference: withAims(inference, aims) }, report);
    const { prospects = [], asked = [] } = design.words ?? {};
    const circuit = { ...toCircuit(design, report), words: { prospects, withAims: again } };
    made.push({ circuit, asked });
    return circuit;
  };
  const again: WordChoices['withAims'] = async (aims) => {
    const isSame = ({ circuit, asked }: (typeof made)[number]): boolean =>
      [...asked, ...Object.keys(aims).filter((pass) => aims[pass] === 'off')].every(
        (pass) => (aims[pass] ?? 'balanced') === (circuit.ports.inference?.aims?.[pass] ?? 'balanced'),
      );
    return made.find(isSame)?.circuit ?? built(JSON.parse(text) as JsonModule, aims, () => undefined);
  };
  return built(module, inference.aims ?? {}, warn);
}
