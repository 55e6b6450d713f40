import { InputError } from '../../../support/errors.ts';
import { quoted } from '../../../support/text.ts';
import type { YosysFiles } from '../yosys/run-script.ts';
import type { JsonModule } from '../../../word/yosys-json.ts';
import { STYLED } from './spram.ts';

/**
 * Lowers a design, taking the style off each memory that cannot have the one it asks for, as the vendors' tools do.
 * `lower` runs the given steps before the memories are matched, and `note` hears of each such memory.
 */
export async function withFeasibleStyles(
  lower: (steps: string[]) => Promise<JsonModule>,
  workspace: YosysFiles,
  note: (cause: string, memory: string) => void,
  unstyled: readonly string[] = [],
): Promise<JsonModule> {
  const steps = (): string[] => [
    `select -set unstyled -read ${workspace.add('', unstyled.join('\n'))}`,
    `setattr ${STYLED.map((name) => `-unset ${name}`).join(' ')} @unstyled`,
  ];
  try {
    return await lower(unstyled.length > 0 ? steps() : []);
  } catch (error) {
    const [, top, memory] =
      (error instanceof InputError && /valid mapping found for memory ([^.]+)\.(.+)/.exec(error.reason)) || [];
    if (memory === undefined || unstyled.includes(`${top}/${memory}`)) throw error;
    note(
      `the ports of the memory ${quoted(memory)} fit no RAM of the style that it asks for, so it is built another way`,
      memory,
    );
    return withFeasibleStyles(lower, workspace, note, [...unstyled, `${top}/${memory}`]);
  }
}
