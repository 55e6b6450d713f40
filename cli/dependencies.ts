import { InputError } from '../engine/support/errors.ts';
import { quoted } from '../engine/support/text.ts';

/** A file's name as one word of a rule. Make would take `%` in a target for a pattern, and `=` anywhere for an assignment. */
function makeWord(path: string, isTarget: boolean): string {
  if (/[\n\r;]|\\$/.test(path)) throw new InputError(`make cannot name the file ${quoted(path)} in a rule`);
  return path
    .replaceAll('$', '$$$$')
    .replace(isTarget ? /(\\*)([ \t#:%*?[])/g : /(\\*)([ \t#:|*?[])/g, '$1$1\\$2')
    .replaceAll('=', '$$(strip =)');
}

/** Each input also gets a rule of its own without a recipe, so that make goes on when one has been deleted. */
export function makeRules(outputs: readonly string[], inputs: readonly string[]): string {
  const rule = `${outputs.map((path) => makeWord(path, true)).join(' ')}:`;
  const needs = inputs.map((path) => ` \\\n  ${makeWord(path, false)}`);
  return `${rule}${needs.join('')}\n${inputs.map((path) => `\n${makeWord(path, true)}:\n`).join('')}`;
}
