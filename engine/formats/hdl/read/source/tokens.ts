export interface Token {
  text: string;
  /** Where it starts in the file. */
  at: number;
  /** The comments that follow it. */
  comments: string;
}

const LEXEMES = [
  /\/\/.*|\/\*[^]*?(?:\*\/|$)/,
  /"(?:[^"\\\n]|\\[^])*"/,
  /`define\b(?:\\\n|.)*/,
  /\(\*(?!\s*\))[^]{0,1000}?\*\)/,
  /\\\S+/,
  /`?[\w$]+/,
  /\S/,
];
export const LEXEME = new RegExp(LEXEMES.map(({ source }) => source).join('|'), 'g');

export const CASE = /^case[xz]?$/;
export const QUALIFIER = /^(unique0?|priority)$/;

const CLOSERS = new Map(
  Object.entries({ '(': ')', '[': ']', '{': '}', begin: 'end', case: 'endcase', casez: 'endcase', casex: 'endcase' }),
);

/** Verilog before preprocessing. A string, an attribute or a macro's definition is one token, and an operator several. */
export class Tokens {
  readonly list: Token[] = [];

  constructor(code: string) {
    for (const { 0: text, index } of code.matchAll(LEXEME)) {
      if (!/^\/[/*]/.test(text)) this.list.push({ text, at: index, comments: '' });
      else if (this.list.length > 0) this.list[this.list.length - 1].comments += `${text}\n`;
    }
  }

  get length(): number {
    return this.list.length;
  }

  /** Empty outside the file. */
  text(index: number): string {
    return this.list[index]?.text ?? '';
  }

  /** The index after a token, or after the whole of the brackets or the block that it opens. */
  after(index: number): number {
    const closer = CLOSERS.get(this.text(index));
    if (closer === undefined) return index + 1;
    for (let depth = 0; index < this.length; index++) {
      const text = this.text(index);
      if (CLOSERS.get(text) === closer) depth++;
      else if (text === closer && --depth === 0) return index + 1;
    }
    return index;
  }

  /** The next of some tokens that is outside all brackets. */
  find(index: number, ...wanted: string[]): number {
    while (index < this.length && !wanted.includes(this.text(index))) index = this.after(index);
    return index;
  }
}

/** The index after a statement. Undefined where it starts with something whose extent takes a parser, such as a macro. */
export function statementEnd(tokens: Tokens, index: number): number | undefined {
  const word = tokens.text(index);
  if (word.startsWith('(*') || QUALIFIER.test(word)) return statementEnd(tokens, index + 1);
  if (/^(for|foreach|while|repeat)$/.test(word)) return statementEnd(tokens, tokens.after(index + 1));
  if (word === '@') return statementEnd(tokens, tokens.after(index + 1));
  if (CASE.test(word)) return tokens.after(index);
  if (word === 'begin') return tokens.after(index) + (tokens.text(tokens.after(index)) === ':' ? 2 : 0);
  if (word === 'if') {
    const end = tokens.text(index + 1) === '(' ? statementEnd(tokens, tokens.after(index + 1)) : undefined;
    return end !== undefined && tokens.text(end) === 'else' ? statementEnd(tokens, end + 1) : end;
  }
  if (/^(do|fork|forever|assert|assume|cover|wait|#|`.*)$/.test(word) || tokens.text(index + 1) === ':')
    return undefined;
  const semicolon = tokens.find(index, ';');
  return semicolon < tokens.length ? semicolon + 1 : undefined;
}

/** Gives the lines of places in a text, which must be asked for in ascending order. */
export function lineCounter(text: string): (at: number) => number {
  let [line, counted] = [1, 0];
  return (at) => {
    for (; counted < at; counted++) if (text[counted] === '\n') line++;
    return line;
  };
}
