// Where no item of a `unique`, `priority` or `full_case` statement matches, a variable keeps the value that it had. It is
// free only where that would take a latch. The readers would make it x in any case.
import { InputError } from '../../../../support/errors.ts';
import { FULL_MARK } from '../source/rewrite.ts';
import type { Review } from './review.ts';
import type { Statement } from './rtlil.ts';
import { joined, operandsOf, RtlilSignals, UNKNOWN, wireOf } from './signals.ts';

/** The variable that a reader's wire such as `$1\q[3:0]` or slang's `$q[1:0]$7` stands for, within a process. */
function standsFor(wire: string, variable: string, isSlang: boolean): boolean {
  const name = isSlang ? `\\${wire.slice(1)}` : wire.replace(/^\$\d+/, '');
  return name.startsWith(variable) && /^(\[[\d:]+\])?(\$\d+)?$/.test(name.slice(variable.length));
}

/** Gives x in place of each variable's own last value. */
function forgetLastValues(
  lines: readonly Statement[],
  signals: RtlilSignals,
  forgets: (target: string, variable: string) => boolean,
): void {
  for (const line of lines.filter(({ keyword }) => keyword === 'assign')) {
    const [target, source] = operandsOf(line);
    const targets = signals.bits(target);
    const given = signals.bits(source);
    const values = given.map((bit, at) => (forgets(wireOf(targets[at]), bit) ? UNKNOWN : bit));
    if (values.some((bit, at) => bit !== given[at])) line.text = `assign ${target} ${joined(values)}`;
  }
}

export function reviewUnmatched(module: Statement, review: Review): void {
  let signals: RtlilSignals | undefined;
  let stored: Set<string> | undefined;
  for (const process of module.body.filter(({ keyword }) => keyword === 'process')) {
    const lines = process.descendants();
    const full = lines.filter(
      (line) => line.keyword === 'switch' && (line.attribute(FULL_MARK) ?? line.attribute('full_case')),
    );
    if (full.length === 0) continue;
    const wires = (signals ??= new RtlilSignals(module));
    const isOwn = (target: string, bit: string): boolean => standsFor(target, wireOf(bit), review.isSlang);
    if (review.isSlang) {
      // Slang has made no latch for a variable that all items assign, and so feeds it back to itself.
      if (/\balways_latch\s*$/.test(review.textBefore(process.source))) throw unknownValue(full[0], review);
      const held = (stored ??= new Set(
        module.body.flatMap((cell) => (cell.keyword === 'cell' ? wires.pin(cell, 'Q') : [])),
      ));
      forgetLastValues(lines, wires, (target, bit) => isOwn(target, bit) && !held.has(bit));
      for (const choice of full)
        choice.attributes = choice.attributes.filter((line) => !line.startsWith('\\full_case '));
      continue;
    }
    // The item that Yosys's own reader adds for no match has no place.
    const unmatched = full.flatMap(({ body }) => body.filter(({ text, source }) => text === 'case' && source === ''));
    const discarding = full.find(
      (choice) => choice.attribute('full_case') && choice.body.some((item) => unmatched.includes(item)),
    );
    if (discarding) throw unknownValue(discarding, review);
    const isLogic =
      process.body.some(({ text }) => text === 'sync always') && process.attribute('always_latch') === undefined;
    if (isLogic)
      forgetLastValues(
        unmatched.flatMap(({ body }) => body),
        wires,
        isOwn,
      );
  }
}

function unknownValue({ source }: Statement, review: Review): InputError {
  const cause = 'it cannot be told what this statement leaves where none of its items matches; give it a default';
  return new InputError(cause, review.placeOf(source));
}
