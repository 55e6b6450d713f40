// The steps of a script that are for the passes on a design's words. Those run while the design is read.
import type { Fabric } from '../fabric/fabric.ts';
import type { Aim, Aims, Ports } from '../network/ports.ts';
import { WORD_PASSES } from '../word/pass-list.ts';
import { passEntry } from './passes.ts';
import { parseScript, settingsOf, type Step, stepText } from './script.ts';

/** What a run's options say of its aims. */
interface Wishes {
  script?: string;
  objective?: Aim | 'depth';
  clocks?: object;
  maxDepth?: number;
}

const isOnWords = ({ pass }: Step): boolean => passEntry(pass).kind === 'word';

/** The aims that a run starts with: those of its script, or else its objective's. */
export function aimsFor({ script, objective, clocks, maxDepth }: Wishes, fabric: Fabric): Aims {
  if (script !== undefined)
    return Object.fromEntries(
      parseScript(script, fabric)
        .filter(isOnWords)
        .map((step) => [step.pass, settingsOf(step).aim as Aim]),
    );
  const aim =
    clocks || maxDepth !== undefined ? 'balanced' : objective === 'depth' ? 'speed' : (objective ?? 'balanced');
  return Object.fromEntries(WORD_PASSES.map(({ name }) => [name, aim]));
}

/** A script without its steps on words. One that has no others still keeps the search from running. */
export function afterWords(script: string, fabric: Fabric, isDesign: boolean): string {
  const steps = parseScript(script, fabric);
  if (!steps.some(isOnWords)) return script;
  return (
    steps
      .filter((step) => !isOnWords(step))
      .map(stepText)
      .join('; ') || (isDesign ? 'finish' : 'structural')
  );
}

/** The steps of a script that give a netlist's words their aims. */
export function wordSteps({ inference }: Ports): string[] {
  return Object.entries(inference?.aims ?? {}).map(([pass, aim]) => stepText({ pass, settings: { aim } }));
}
