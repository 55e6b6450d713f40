/** Comments and other strings are matched too, so that nothing inside them is taken for a file's name. */
const STRINGS = /\/\/.*|\/\*[^]*?(?:\*\/|$)|(`include\s*|\$readmem[bh]\s*\(\s*)?"((?:[^"\\\n]|\\.)*)"/g;

/** A string in Verilog, which may name a file. */
export interface FileMention {
  path: string;
  /** The `` `include `` or the `$readmem` before it, if any. */
  directive: string;
  /** Where it starts and ends in the text, with its directive. */
  start: number;
  end: number;
}

export function* mentionsIn(code: string): Generator<FileMention> {
  for (const { 0: whole, 1: directive = '', 2: path, index: start } of code.matchAll(STRINGS))
    if (path !== undefined) yield { path, directive, start, end: start + whole.length };
}
