import { InputError } from '../../../support/errors.ts';
import { quoted } from '../../source.ts';
import { LOGIC_CELLS } from './logic-cells.ts';

/** On the wires that a source declares as its registers, which name them better than their aliases do. */
export const REGISTER_MARK = 'caremap_register';

/** Cells that keep their type, to be read or refused under it. */
const WHOLE_CELLS = ['$*ff*', '$*latch*', '$sr', '$tribuf', '$mem*'];

/** An unsized number makes these 32 bits wide, which is worth undoing before they become gates. */
const ARITHMETIC = ['$add', '$sub', '$neg', '$mul', '$div', '$mod', '$lt', '$le', '$gt', '$ge'];

/**
 * Flattens the top module into cells that we read, and prints it. No pass here spends an x. A
 * memory that nothing writes is a table, and becomes logic.
 */
export function loweringScript(): string[] {
  const kept = [...LOGIC_CELLS.keys(), ...WHOLE_CELLS].map((type) => `t:${type} %d`);
  return [
    'proc -norom -noopt',
    `setattr -set ${REGISTER_MARK} 1 t:$*ff* t:$*latch* %u %x:+[Q] w:* %i`,
    'setattr -mod -unset keep_hierarchy',
    'setattr -unset keep_hierarchy',
    'flatten',
    // Memories and wreduce need a clean module. An unknown cell has to outlast that, to be refused.
    'setattr -set keep 1 t:* t:$* %d',
    'opt_clean m:* t:$div t:$mod t:$mul %% %m',
    'memory_map -rom-only',
    `wreduce -keepdc ${ARITHMETIC.map((type) => `t:${type}`).join(' ')}`,
    // On a selection, techmap would leave the adders of its own multipliers whole.
    'opt_expr -keepdc t:$pow',
    'alumacc t:$mul',
    'maccmap',
    `techmap t:$* ${kept.join(' ')}`,
    'write_json',
  ];
}

/** A module's name as one word of a script. */
export function scriptName(name: string): string {
  if (!/^[^\s;#"*?[\]]+$/.test(name)) throw new InputError(`there is no module ${quoted(name)}`);
  return `\\${name}`;
}
