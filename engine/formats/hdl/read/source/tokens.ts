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
const LEXEME = new RegExp(LEXEMES.map(({ source }) => source).join('|'), 'g');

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

/** Gives the lines of places in a text, which must be asked for in ascending order. */
export function lineCounter(text: string): (at: number) => number {
  let [line, counted] = [1, 0];
  return (at) => {
    for (; counted < at; counted++) if (text[counted] === '\n') line++;
    return line;
  };
}
