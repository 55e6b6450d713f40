import { InputError } from '../../../../support/errors.ts';
import { quoted } from '../../../../support/text.ts';
import { statementEnd, Tokens } from '../source/tokens.ts';
import type { Review } from './review.ts';
import type { Statement } from './rtlil.ts';
import { setPin, wireOf } from './signals.ts';

const ZERO = /^(\d*'s?[bodh]?)?[0_]+$|^'\{default:'?0\}$/i;

/** The assignments among some tokens, as the texts of their two sides. */
function assignmentsIn(tokens: Tokens, from: number, to: number): [string, string][] {
  const code = tokens.list
    .slice(from, to)
    .map(({ text }) => text)
    .join(' ');
  const found = code
    .replace(/\bfor \([^;]*;[^;]*;[^)]*\)/g, '')
    .matchAll(/(?<![\w$]|\. )([\w$]+(?: \[ [^;=]*? \]| \. \w+)*) (?:< )?= (?!=)([^;]*)/g);
  return Array.from(found, ([, target, value]) => [target.replaceAll(' ', ''), value.replaceAll(' ', '')]);
}

/** Slang makes no register of a bit that only an asynchronous reset assigns, and gives it x. It should keep the reset's value. */
export function reviewResetOnly(module: Statement, review: Review): void {
  const unset = module.body.filter((cell) => cell.text.startsWith('cell $buf ') && /^\d+'x+$/.test(cell.valueOf('A')));
  if (!review.isSlang || unset.length === 0) return;
  for (const { source } of module.body.filter(({ keyword, source }) => keyword === 'process' && source !== '')) {
    if (!/edge\b[^;@]*edge\b[^;@]*$/.test(review.textBefore(source).slice(-300))) continue;
    const tokens = new Tokens(review.textOf(source));
    const start = tokens.after(tokens.list.findIndex(({ text }) => text === 'if') + 1);
    const end = statementEnd(tokens, start) ?? tokens.find(start, 'else');
    const clocked = new Set(assignmentsIn(tokens, end, tokens.length).map(([target]) => target));
    for (const [target, value] of assignmentsIn(tokens, start, end).filter(([one]) => !clocked.has(one))) {
      const [name] = target.split(/[[.]/);
      for (const cell of unset.filter((one) => wireOf(one.valueOf('Y')).split(/[\\.]/).at(-1) === name)) {
        if (ZERO.test(value) && target === name) setPin(cell, 'A', cell.valueOf('A').replace(/x+/, '0'));
        else {
          const cause = `only the reset assigns some of ${quoted(name)}, which the SystemVerilog reader would lose`;
          throw new InputError(`${cause}; add \`${target} <= ${target};\` to the other branch`, review.placeOf(source));
        }
      }
    }
  }
}
