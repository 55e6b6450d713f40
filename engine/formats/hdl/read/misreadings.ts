// Some of the readers' warnings mean that the design would no longer do what its source does. These are errors here, after
// which the next reader has its turn.
import { InputError } from '../../../support/errors.ts';
import { quoted } from '../../../support/text.ts';
import type { Remark } from '../yosys/run-script.ts';
import type { Review } from './rtlil/review.ts';
import { lineCounter, Tokens } from './source/tokens.ts';

const MISREADINGS: [RegExp, (subject: string) => string][] = [
  [/^wait statement/, () => 'logic cannot wait in the middle of a block; write a state machine'],
  [
    /^identifier '(.*(?:\.|::).*)' is implicitly declared/,
    (name) =>
      `the name ${quoted(name)} cannot be resolved; if it is inside another module, bring it out through a port`,
  ],
  [/^identifier '(\$.*)' is implicitly declared/, (name) => `${name} has a value only in a simulator`],
  [/^package '(.*)' not found/, (name) => `there is no package ${quoted(name)}`],
  [/^ignoring call to system function (\S+)/, (name) => `${name} has a value only in a simulator`],
  [/^Driver-driver conflict for \\?(\S+)/i, (name) => `${quoted(name)} has more than one driver`],
];

export function refuseMisreadings(warnings: readonly Remark[]): void {
  for (const { cause, place } of warnings) {
    for (const [pattern, explain] of MISREADINGS) {
      const match = pattern.exec(cause);
      if (match) throw new InputError(explain(match[1]), place);
    }
  }
}

/** Slang passes over a driver's strength, and Yosys's own reader takes a `tran` for an assignment. Neither says so. */
export function refuseSwitchLevel(code: ReadonlyMap<string, string>, rtlil: string, review: Review): void {
  const [sign, cause] = review.isSlang
    ? [
        /\b(weak|pull|highz)[01]\b/,
        "logic has no drive strengths; for an open drain write `assign y = low ? 1'b0 : 1'bz;`",
      ]
    : [/\btran\b/, 'logic has no two-way switch such as tran; give both ends one name'];
  // A test bench among the files is neither the top nor instantiated.
  const isUsed = (module: string): boolean =>
    !/^\w+$/.test(module) ||
    rtlil.includes(`module \\${module}\n`) ||
    review.mentions(new RegExp(`(?<!module\\s+)\\b${module}\\s*(#|\\w+\\s*[([])`));
  for (const [file, text] of code) {
    if (!sign.test(text)) continue;
    const tokens = new Tokens(text);
    let module = '';
    for (const [index, { text: word, at }] of tokens.list.entries()) {
      if (word === 'module') module = tokens.text(index + 1);
      if (sign.exec(word)?.[0] !== word || /^pull(up|down)$/.test(tokens.text(index - 2)) || !isUsed(module)) continue;
      throw new InputError(cause, review.placeOf(`${file}:${lineCounter(text)(at)}`));
    }
  }
}
