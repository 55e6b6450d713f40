// Elaboration keeps no names of constants, so the names of a machine's states are looked up in the text of its source.
import { CASE, Tokens } from '../../engine/formats/hdl/read/source/tokens.ts';
import { groupBy, range } from '../../engine/support/arrays.ts';

const NAME = /^`?[A-Za-z_][\w$]*$/;
const NUMBER = /^(?:\d*'s?([bodh]))?([\da-f_]+)(?:<<(\d+))?$/i;
const PREFIXES: Record<string, string> = { b: '0b', o: '0o', d: '', h: '0x' };

/** How a module's text uses one of its registers. */
export interface StateUses {
  /** Whether a `case` tests it, or it is compared with or indexed by several names. */
  isDecoded: boolean;
  /** By a state's value. */
  names: Map<bigint, string>;
}

function valueOf(text: string): bigint | undefined {
  const [, base = 'd', digits, shift = '0'] = NUMBER.exec(text.replace(/[\s()]/g, '')) ?? [];
  const literal = PREFIXES[base.toLowerCase()] + digits?.replaceAll('_', '');
  return /^(0b[01]+|0o[0-7]+|0x[\da-f]+|\d+)$/i.test(literal) ? BigInt(literal) << BigInt(shift) : undefined;
}

/** The parameters, macros and members of enumerations that are plain numbers. */
function constantsIn(tokens: Tokens, first = 0, end = tokens.length): Map<string, bigint | undefined> {
  const constants = new Map<string, bigint | undefined>();
  const textOf = (from: number, to: number): string =>
    tokens.list
      .slice(from, to)
      .map(({ text }) => text)
      .join('');
  for (let at = first; at < end; at++) {
    const word = tokens.text(at);
    const [, macro, body] = /^`define\s+([\w$]+)\s+(.*?)\s*(?:\/[/*].*)?$/.exec(word) ?? [];
    if (macro !== undefined) constants.set(`\`${macro}`, valueOf(body));
    if (!['parameter', 'localparam', 'enum'].includes(word)) continue;
    let next: bigint | undefined = 0n;
    for (let item = word === 'enum' ? tokens.find(at, '{') + 1 : at + 1, goesOn = true; goesOn;) {
      const last = tokens.find(item, ',', ';', ')', '}');
      const equals = Math.min(last, tokens.find(item, '=', ',', ';', ')', '}'));
      const value: bigint | undefined =
        equals < last ? valueOf(textOf(equals + 1, last)) : word === 'enum' ? next : undefined;
      constants.set(tokens.text(equals - 1), value);
      next = value === undefined ? undefined : value + 1n;
      [item, goesOn] = [last + 1, tokens.text(last) === ','];
    }
  }
  return constants;
}

interface File {
  tokens: Tokens;
  /** For each word, the tokens that it is. */
  places: Map<string, number[]>;
  lineEnds: number[];
}

function fileOf(text: string): File {
  const tokens = new Tokens(text);
  const lineEnds = [...text.matchAll(/\n|$/g)].map(({ index }) => index);
  return { tokens, places: groupBy(range(tokens.length), (at) => tokens.text(at)), lineEnds };
}

/** The texts of a design's files. */
export class StateNames {
  private readonly files: Map<string, File>;
  private shared: Map<string, bigint | undefined> | undefined;

  constructor(texts: ReadonlyMap<string, string>) {
    this.files = new Map([...texts].map(([name, text]) => [name, fileOf(text)]));
  }

  /** Of a register by its name in the module that holds a line. */
  usesOf(register: string, file = '', line = 0): StateUses {
    const found = this.files.get(file);
    if (!found) return { isDecoded: false, names: new Map() };
    const { tokens, places, lineEnds } = found;
    const first = places.get('module')?.findLast((at) => tokens.list[at].at < lineEnds[line - 1]) ?? 0;
    const end = places.get('endmodule')?.find((at) => at > first) ?? tokens.length;
    const [values, indices] = [new Set<string>(), new Set<string>()];
    let hasCase = false;
    for (const at of places.get(register) ?? []) {
      if (at < first || at >= end) continue;
      const [, operand] =
        /^(?:<=|[=!]=|=) ?(\S+) [;)&|?,]/.exec(`${tokens.text(at + 1)}${this.operandAfter(tokens, at + 1)}`) ?? [];
      if (operand !== undefined) values.add(operand);
      if (tokens.text(at + 1) === '[' && tokens.text(at + 3) === ']') indices.add(tokens.text(at + 2));
      if (!CASE.test(tokens.text(at - 2)) || tokens.text(at + 1) !== ')') continue;
      hasCase = true;
      // A label follows the start of the list, a comma or the end of a statement. Blocks and inner lists are stepped over.
      for (let item = at + 2, past = tokens.after(at - 2); item < past; item = tokens.after(item))
        if (/^[:,]$/.test(tokens.text(item + 1)) && tokens.text(item - 1) !== '?') values.add(tokens.text(item));
    }
    if (!hasCase && values.size + indices.size < 2) return { isDecoded: false, names: new Map() };

    this.shared ??= new Map([...this.files.values()].flatMap((one) => [...constantsIn(one.tokens)]));
    const constants = new Map([...this.shared, ...constantsIn(tokens, first, end)]);
    const named = (names: Set<string>, code: (value: bigint) => bigint): [bigint, string][] =>
      [...names].flatMap((name) => {
        const value = NAME.test(name) ? constants.get(name) : undefined;
        return value === undefined ? [] : [[code(value), name.replace('`', '')]];
      });
    const names = new Map([
      ...named(indices, (bit) => (bit < 256n ? 1n << bit : -1n)),
      ...named(values, (value) => value),
    ]);
    return { isDecoded: hasCase || names.size > 1, names };
  }

  /** What follows the first token of an operator: the rest of that, a blank, the operand, a blank and one more token. */
  private operandAfter(tokens: Tokens, operator: number): string {
    const operand = operator + (tokens.text(operator + 1) === '=' ? 2 : 1);
    return `${operand > operator + 1 ? '=' : ''} ${tokens.text(operand)} ${tokens.text(operand + 1)}`;
  }
}
