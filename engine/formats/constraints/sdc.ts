// SDC and XDC files are Tcl. Of that language, this has the quoting, `set`, and `expr` with the four operations.
import { InputError } from '../../support/errors.ts';
import type { StatedClock, ConstraintStatement } from './statement.ts';

/** What cannot be worked out without a Tcl interpreter, or without the vendor's netlist. */
class NotUnderstood extends Error {}

const OBJECT_QUERY = /^get_(ports?|nets?|pins?|clocks?|registers)$/;
const FLAGS_ALONE = /^-(add|invert|combinational|quiet|verbose|hier(archical)?|nocase|nowarn|compatibility_mode)$/;
/** These set up a vendor's tool, or ask for what Caremap does anyway. */
const HARMLESS =
  /^(set|set_units|set_time_format|derive_pll_clocks|derive_clocks|current_design|current_instance|puts)$/;
const CLOSERS: Record<string, string | undefined> = { '{': '}', '[': ']', '"': '"' };

/** The offset after the brace, bracket or quotation that opens at `from`, or -1 if it does not end. */
function endOfGroup(text: string, from: number): number {
  const [opener, closer] = [text[from], CLOSERS[text[from]]];
  for (let at = from + 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === closer) return at + 1;
    else if (text[at] === (opener === '{' ? '{' : '[') || (opener === '[' && CLOSERS[text[at]])) {
      at = endOfGroup(text, at) - 1;
      if (at < 0) break;
    }
  }
  return -1;
}

/** The words of the command that begins at `from`, as they are written, and where it ends. */
function commandAt(text: string, from: number): { words: string[]; end: number } {
  const words: string[] = [];
  let at = from;
  for (let word = ''; ;) {
    const isContinued = text.startsWith('\\\n', at);
    if (at >= text.length || isContinued || /[\s;]/.test(text[at])) {
      if (word !== '') words.push(word);
      if (at >= text.length || /[\n;]/.test(text[at])) return { words, end: at };
      [word, at] = ['', at + (isContinued ? 2 : 1)];
      continue;
    }
    // Board files put a comment after a command without the semicolon that Tcl asks for.
    if (word === '' && text[at] === '#') return { words, end: at };
    const opens = text[at] === '[' || (word === '' && CLOSERS[text[at]]);
    const end = opens ? endOfGroup(text, at) : at + (text[at] === '\\' ? 2 : 1);
    if (end < 0) throw new InputError(`this ${text[at]} is never closed`);
    [word, at] = [word + text.slice(at, end), end];
  }
}

/** As in Tcl, a quotient of whole numbers is whole. */
function arithmetic(text: string): string {
  const NUMBER = String.raw`(-?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)`;
  const apply = (_: string, left: string, sign: string, right: string): string => {
    const [a, b, isWhole] = [Number(left), Number(right), !/[.e]/i.test(left + right)];
    const value = { '*': a * b, '/': a / b, '+': a + b, '-': a - b }[sign] as number;
    return isWhole ? String(Math.floor(value)) : value.toExponential();
  };
  let rest = text.replace(/\s+/g, '');
  for (let before = ''; before !== rest;) {
    before = rest;
    rest = rest.replace(/(double)?\(([^()]*)\)/, (_, real, inner: string) =>
      real ? Number(arithmetic(inner)).toExponential() : arithmetic(inner),
    );
    for (const signs of ['*/', '+-'])
      if (before === rest) rest = rest.replace(new RegExp(`(?<![\\d.e])${NUMBER}([${signs}])${NUMBER}`, 'i'), apply);
  }
  if (!Number.isFinite(Number(rest))) throw new NotUnderstood();
  return rest;
}

class Interpreter {
  private readonly variables = new Map<string, string>();
  /** The frequency of each clock so far, by its name and by its nets. */
  private readonly known = new Map<string, number>();

  run([keyword, ...words]: string[]): Pick<ConstraintStatement, 'clocks' | 'isForPlacer' | 'reason'> {
    try {
      if (keyword === 'set' && words.length === 2) this.variables.set(words[0], this.valueOf(words[1]));
      if (keyword === 'create_clock' || keyword === 'create_generated_clock') return this.clock(keyword, words);
    } catch (error) {
      if (!(error instanceof NotUnderstood)) throw error;
      if (keyword !== 'set')
        return { reason: 'it needs more of Tcl than variables and arithmetic; write the values out' };
      this.variables.delete(words[0]);
    }
    if (keyword === 'set_units' && /-time\s+(?!\S*ns)/.test(words.join(' ')))
      throw new InputError('times have to be in ns');
    return { isForPlacer: keyword === 'set_property' || HARMLESS.test(keyword) };
  }

  private clock(keyword: string, words: string[]): Pick<ConstraintStatement, 'clocks' | 'reason'> {
    const settings = new Map<string, string>();
    const nets: string[] = [];
    for (let at = 0; at < words.length; at++) {
      if (words[at][0] !== '-') nets.push(...this.valueOf(words[at]).split(/\s+/).filter(Boolean));
      else if (!FLAGS_ALONE.test(words[at])) settings.set(words[at], words[++at] ?? '');
    }
    const setting = (name: string, usual = ''): string => this.valueOf(settings.get(name) ?? usual).trim();
    let megahertz: number;
    if (keyword === 'create_clock') {
      const [, value, unit] = /^(.*?)\s*(ns|mhz)?$/i.exec(setting('-period')) ?? [];
      megahertz = unit?.toLowerCase() === 'mhz' ? Number(value) : 1000 / Number(value);
      if (!(megahertz > 0 && megahertz < Infinity))
        throw new InputError("expected a period in ns, as in 'create_clock -period 10 [get_ports clk]'");
    } else {
      const source = this.known.get(setting('-master_clock')) ?? this.known.get(setting('-source')) ?? NaN;
      megahertz = (source * Number(setting('-multiply_by', '1'))) / Number(setting('-divide_by', '1'));
      const hasRatio = settings.has('-multiply_by') || settings.has('-divide_by');
      if (!hasRatio || !(megahertz > 0 && megahertz < Infinity))
        return { reason: 'it gives no ratio to an earlier clock of this file' };
    }
    for (const name of [setting('-name'), ...nets].filter(Boolean)) this.known.set(name, megahertz);
    if (nets.length === 0) return { reason: 'it names no net' };
    const isPlain = keyword === 'create_clock' && Number(settings.get('-period')) > 0 && !/[$\n]/.test(words.join());
    // A vendor's tools put a slash or a bar between the instances of a path.
    return { clocks: nets.map((net): StatedClock => ({ net: net.replace(/[/|]/g, '.'), megahertz, isPlain })) };
  }

  private valueOf(word: string): string {
    if (word[0] === '{') return word.slice(1, -1).replace(/\\(?=[[\]])/g, '');
    const text = word[0] === '"' ? word.slice(1, -1) : word;
    let value = '';
    for (let at = 0; at < text.length;) {
      const [whole = text[at], escaped, braced, bare] =
        /^(?:\\([^])|\$\{([^}]*)\}|\$(\w+)|\[(?:\d+|\*)\])/.exec(text.slice(at)) ?? [];
      const end = whole === '[' ? endOfGroup(text, at) : at + whole.length;
      const name = braced ?? bare;
      if (end < 0 || (name !== undefined && !this.variables.has(name))) throw new NotUnderstood();
      value +=
        whole === '[' ? this.resultOf(text.slice(at + 1, end - 1)) : (this.variables.get(name) ?? escaped ?? whole);
      at = end;
    }
    return value;
  }

  private resultOf(command: string): string {
    const [keyword, ...words] = commandAt(command.replaceAll('\\\n', ' ').trim(), 0).words;
    if (keyword === 'expr') return arithmetic(this.valueOf(`"${words.join(' ').replace(/^\{(.*)\}$/s, '$1')}"`));
    const names = words.filter((word) => !FLAGS_ALONE.test(word));
    if (!OBJECT_QUERY.test(keyword) || names.some((word) => word[0] === '-')) throw new NotUnderstood();
    return names.map((word) => this.valueOf(word)).join(' ');
  }
}

export function sdcStatements({ name, text }: { name: string; text: string }): ConstraintStatement[] {
  const interpreter = new Interpreter();
  const statements: ConstraintStatement[] = [];
  // Gowin's own files have comments that begin with two slashes.
  const gap = /(?:[\s;]|(?:#|\/\/)(?:\\\n|.)*)*/y;
  for (let [from, line] = [0, 1]; ;) {
    gap.lastIndex = from;
    const start = from + (gap.exec(text)?.[0].length ?? 0);
    if (start >= text.length) return statements;
    line += text.slice(statements.at(-1)?.start ?? 0, start).split('\n').length - 1;
    try {
      const { words, end } = commandAt(text, start);
      if (words.length > 0) statements.push({ keyword: words[0], line, start, end, ...interpreter.run(words) });
      from = end;
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.reason, { file: name, line }) : error;
    }
  }
}
