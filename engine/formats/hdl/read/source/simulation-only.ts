// What a source holds only for simulators is blanked out, since the readers have no way to pass over it.
import { LEXEME, statementEnd, Tokens } from './tokens.ts';

const VENDORS = 'pragma|synopsys|synthesis|xilinx|altera|exemplar|cadence|ambit|synplify';
const SWITCH = new RegExp(`^/[/*]+\\s*(?:${VENDORS})\\s+(?:translate|synthesis)[\\s_]+(off|on)\\b`, 'i');

const blanked = (text: string): string => text.replace(/[^\n]/g, ' ');

/** Blanks each region from a comment such as `// pragma translate_off` to the next `translate_on`. */
export function withoutUntranslated(code: string): string {
  if (!/(translate|synthesis)[\s_]+off/i.test(code)) return code;
  const parts: string[] = [];
  let [copied, isOff, depth, isBalanced] = [0, false, 0, true];
  const close = (end: number): void => {
    // A region that starts or ends under an `ifdef is left to the reader, in the one spelling that both readers know.
    const region = code.slice(copied, end);
    const [first, last] = [
      /^(\/\/.*|\/\*[^]*?\*\/)/.exec(region)?.[0] ?? '',
      Math.max(region.search(/\/[/*][^/]*(\*\/)?$/), 0),
    ];
    const kept = `/* synopsys translate_off */${region.slice(first.length, last)}/* synopsys translate_on */`;
    parts.push(isBalanced && depth === 0 ? blanked(region) : kept);
    copied = end;
  };
  for (const { 0: text, index } of code.matchAll(LEXEME)) {
    if (/^`ifn?def$/.test(text)) depth++;
    else if (text === '`endif') isBalanced &&= --depth >= 0;
    else if (/^`els(e|if)$/.test(text)) isBalanced &&= depth > 0;
    const word = text[0] === '/' ? SWITCH.exec(text)?.[1].toLowerCase() : undefined;
    if (word === 'off' && !isOff) {
      parts.push(code.slice(copied, index));
      [copied, isOff, depth, isBalanced] = [index, true, 0, true];
    } else if (word === 'on' && isOff) {
      close(index + text.length);
      isOff = false;
    }
  }
  return parts.join('') + (isOff ? blanked(code.slice(copied)) : code.slice(copied));
}

/** The tasks that only print, record or set up a simulation. */
const REPORTS =
  /^\$(f?(display|write|strobe|monitor)[bho]?|monitoro(n|ff)|fflush|fclose|info|warning|dump\w+|timeformat|printtimescale|writemem[bh]|assert(on|off|kill))$/;
/** In an `initial` block or among a module's items, these check its parameters, and have to stay. */
const STOPS = /^\$(finish|stop|fatal|error|exit)$/;

/** What these functions give where no plusarg is set, and where a file opens. */
const RESULTS = new Map([
  ['$test$plusargs', '0'],
  ['$value$plusargs', '0'],
  ['$fopen', '2'],
]);

/** Blanks the calls of system tasks that have no effect on logic. Each leaves an empty statement, and a function its result. */
export function withoutSimulationTasks(code: string, isInMacro = false): string {
  if (
    !/\$(f?(display|write|strobe|monitor)|f[fc]l|fopen|plusargs|info|warn|dump|timef|print|assert|finish|stop|fatal|error|exit)/.test(
      code,
    )
  )
    return code;
  const tokens = new Tokens(code);
  const parts: string[] = [];
  let [copied, runningUntil, startingUntil] = [0, isInMacro ? tokens.length : 0, 0];
  const endOf = (index: number): number =>
    statementEnd(tokens, index + 1) ??
    tokens.find(index + 1, 'initial', 'always', 'always_ff', 'always_comb', 'endmodule');
  tokens.list.forEach(({ text, at }, index) => {
    if (at < copied) return;
    if (/^always(_ff|_comb|_latch)?$/.test(text)) runningUntil = endOf(index);
    else if (text === 'task' || text === 'function') runningUntil = tokens.find(index, `end${text}`, 'endmodule');
    else if (text === 'initial') [runningUntil, startingUntil] = [0, endOf(index)];
    else if (/^`define\b/.test(text)) {
      parts.push(code.slice(copied, at), '`define', withoutSimulationTasks(text.slice('`define'.length), true));
      copied = at + text.length;
    } else if (
      RESULTS.has(text) ||
      (index < runningUntil ? STOPS.test(text) || REPORTS.test(text) : index < startingUntil && REPORTS.test(text))
    ) {
      // A macro that ends in a task's name may be given the arguments where it is used.
      if (isInMacro && index === tokens.length - 1) {
        parts.push(code.slice(copied, at), '$display');
        copied = at + text.length;
        return;
      }
      const last = tokens.list[tokens.text(index + 1) === '(' ? tokens.after(index + 1) - 1 : index];
      const call = code.slice(at, last.at + last.text.length);
      const isStatement = /^(;|\)|begin|end|else|initial)$/.test(tokens.text(index - 1));
      // A macro's lines have to keep the backslashes that join them.
      parts.push(
        code.slice(copied, at),
        isStatement ? '' : (RESULTS.get(text) ?? ''),
        call.replace(/\\\r?\n|[^\n]/g, (part) => (part.length > 1 ? part : ' ')),
      );
      copied = at + call.length;
    }
  });
  return parts.join('') + code.slice(copied);
}
