const DIGIT_BITS: Record<string, number> = { b: 1, o: 3, h: 4 };
const INTEGER_BITS = 32;

/** Comments, strings and numbers that have a size, which may be a macro, are matched too, so that they are passed over. */
const UNSIZED =
  /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|\\\S+|(?:(?:\b\d[\d_]*|`\w+)[ \t]*|[\w)`])'\w+|'([bodh])[ \t]*([\da-f][\da-fxz?_]*)/gi;

/**
 * Yosys's own reader widens a number such as `'h8000_0000` with copies of its top bit. This gives a size to each number in
 * which that bit is 1.
 */
export function withSizedNumbers(code: string): string {
  if (!/(?<!\d)'[bodh][ \t]*[\da-f][\da-fxz?_]{7}/i.test(code)) return code;
  return code.replace(UNSIZED, (text, base?: string, written?: string) => {
    if (base === undefined || written === undefined) return text;
    const [digits, each] = [written.replaceAll('_', ''), DIGIT_BITS[base.toLowerCase()]];
    if (each === undefined && !/^\d+$/.test(digits)) return text;
    const width = each === undefined ? BigInt(digits).toString(2).length : each * digits.length;
    const isTopSet = each === undefined || parseInt(digits[0], 16) >= 2 ** (each - 1);
    return width >= INTEGER_BITS && isTopSet ? `${width}${text}` : text;
  });
}
