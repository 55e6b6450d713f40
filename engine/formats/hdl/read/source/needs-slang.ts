// Yosys's own reader works out some constants wrongly, and nothing in its result shows it.

/** Comments, strings and attributes. */
const NO_CODE = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\[^])*"|\(\*(?!\s*\))[^]{0,1000}?\*\)/g;
const NUMBER = /(?<![\w$'.])\d[\d_]*(?:\.\d[\d_]*(?:e[-+]?\d+)?|e[-+]?\d+)/.source;
/** A delay, or a real number that is all of a parameter's value in an instance. */
const PASSED_ON = new RegExp(String.raw`(?:#\s*|\.\w+\s*\(\s*)${NUMBER}\s*(?![-+*/\s\d.])`, 'gi');

const SIGNS = [
  // Beside a real number, it takes 8'd200 for -56.
  new RegExp(String.raw`${NUMBER}|\breal\b|\$(itor|ln|log10|exp|sqrt|pow|floor|ceil|a?(sin|cos|tan)h?|hypot)\b`, 'i'),
  // It ignores `signed` on a parameter without a range.
  /\b(parameter|localparam)\s+signed\s+\w/,
  // In a function that is called with constants, it matches no wildcard, and selects wrongly from a range such as [0:7].
  /\bfunction\b((?!\bendfunction\b)[^])*?(\bcase[xz]\b|\b(input|reg)\s*\[\s*[01]\s*:\s*[^0\s])/,
];

const SIZED = String.raw`\d+\s*'s?[bodh]\s*\w+`;
const DECLARATIONS = /\b(?:parameter|localparam)\b[^;]*/g;

/** It works out a parameter's value in an instance, and a constant call's argument, without the width that they are given to. */
function hasNarrowArgument(code: string): boolean {
  const narrow = (code.match(DECLARATIONS) ?? []).flatMap((list) =>
    list.split(/\b(?:parameter|localparam)\b/).flatMap((one) => {
      const value = /^[\s\w]*\[/.test(one) ? '' : String.raw`\s*${SIZED}`;
      return one.match(new RegExp(String.raw`\w+(?=\s*=(?!=)${value})`, 'g')) ?? [];
    }),
  );
  const operand = String.raw`\s*(?:${[SIZED, ...narrow].join('|')})\s*`;
  const expression = String.raw`(?:\s*[-~]${operand}|${operand}(?:[-+*]${operand}|<<\s*\w+\s*)+)`;
  const statements = code.match(/(?:\b(?:parameter|localparam)\b|#\s*\()[^;]*/g) ?? [];
  const argument = new RegExp(String.raw`(?:[\w#]\s*\(|,)${expression}[,)]`);
  return statements.some((statement) => argument.test(statement));
}

/** Whether a source has something that slang is to read if it can. */
export function needsSlang(source: string): boolean {
  const code = source.replace(NO_CODE, ' ');
  const rest = code.replace(PASSED_ON, ' ');
  return SIGNS.some((sign) => sign.test(rest)) || hasNarrowArgument(code);
}
