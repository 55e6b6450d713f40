import { InputError, type Place } from '../../../support/errors.ts';
import type { Warn } from '../../format.ts';
import { quoted } from '../../../support/text.ts';
import { runYosys } from '../yosys/process.ts';
import { ScriptError, type YosysFiles } from '../yosys/run-script.ts';
import { missedFile, type Sources } from './includes.ts';
import { REAL_IN_LOGIC } from './rtlil/reals.ts';
import { lineCounter, Tokens } from './source/tokens.ts';

/** The tokens of Yosys's parser that are not named after a keyword. */
const TOKENS: Record<string, string | undefined> = {
  TOK_ID: 'name',
  TOK_USER_TYPE: "type's name",
  TOK_PKG_USER_TYPE: "type's name",
  TOK_CONSTVAL: 'number',
  TOK_REALVAL: 'number',
  TOK_BASE: 'number',
  TOK_BASED_CONSTVAL: 'number',
  TOK_UNBASED_UNSIZED_CONSTVAL: 'number',
  TOK_STRING: 'string',
  TOK_PRIMITIVE: 'gate',
  TOK_SVA_LABEL: 'label',
  TOK_PACKAGESEP: "'::'",
  TOK_POS_INDEXED: "'+:'",
  TOK_NEG_INDEXED: "'-:'",
  ATTR_BEGIN: "'(*'",
  ATTR_END: "'*)'",
  OP_LE: "'<='",
};

function spelling(token: string): string {
  return (
    TOKENS[token] ?? (/^TOK_[A-Z]+(_FF|_COMB|_LATCH)?$/.test(token) ? `'${token.slice(4).toLowerCase()}'` : 'operator')
  );
}

const SEVERAL_EDGES = 'this always block has several edges, but no leading if that makes all but one a reset';
const GAVE_UP = 'the reader does not support something that is written here';

/** The kinds of net that neither reader has, and two that only Yosys's own has. */
const RARE_NETS = /\b(tri[01]|trireg|triand|trior|supply[01])\b(?=\s+[\w[\\])/;

const REWORDINGS: [RegExp, string][] = [
  [/^multiple edge sensitive events.*/, SEVERAL_EDGES],
  [/^conflicting initialization values for (\S+).*/, '$1 is given two initial values'],
  [/^failed to get a constant init value for (.*?):.*/, 'the initial value of $1 is not a constant'],
  [/^2nd expression of \w+ for-loop/, 'the condition of this for loop'],
  [/^wire (\S+) is assigned in a block.*/, '$1 is a wire, but a block assigns it, so it is read as a reg'],
  [/^reg (\S+) is assigned in a continuous.*/, '$1 is a reg, but an assign drives it, so it is read as a wire'],
  [/^cannot flatten a design containing recursive.*/, 'a module contains itself'],
  [
    /^user-defined primitives unsupported.*/,
    'a user-defined primitive cannot be read; write its table as a module with a case',
  ],
  [
    /^unsynthesizable timing control.*/,
    'logic cannot wait here; count the edges of a clock, in a block with one event list',
  ],
  [/^@\(edge\).*/, 'no flip-flop takes both edges of a clock; use one on each edge'],
  [
    /^value of type '(short)?real' is unsupported.*/,
    'only a parameter, or a variable of an automatic function, can be real; compute each value in a localparam',
  ],
  [/^unroll limit.*/, 'this loop does not end after a fixed number of rounds'],
  [
    /^hierarchical reference across.*/,
    'this name reaches into a module that has an inout or is a black box; bring the signal out through a port',
  ],
  [/^(simple if-else pattern|condition cannot be matched).*/, SEVERAL_EDGES],
  [
    /^(?:unsupported system task '(\$(?:finish|stop|fatal|error|exit))'|system task '(\S+)' executed)/,
    'the design stops itself here with $1$2; check its parameters',
  ],
  [/^(feature unimplemented|abort in|internal frontend error|assert .* failed in).*/, GAVE_UP],
  // Slang's advice names its own flags, which our users cannot give.
  [/ *(\([^()]*--[a-z].*?\)|\[--.*?\]|; (use the --|see sv-elab).*)/g, ''],
  [/^Can't/, 'cannot'],
  // Yosys puts a backslash before the user's names, and derives others from them.
  [/\$(?:abstract|paramod[^\\\s]*)\\([\w$]+)[^\s']*/g, '$1'],
  [/\$\d+\\([\w$.]+)\[\d+:\d+\]\S*?(?=['\s]|$)/g, '\\$1'],
  [/'\\/g, "'"],
  [/(?<=^|\s)\\([\w$.[\]]+)/g, "'$1'"],
];

/** What a reading of the design has to say, in the terms of its source. */
export class Messages {
  private readonly workspace: YosysFiles;
  private readonly sources: Sources;

  constructor(workspace: YosysFiles, sources: Sources) {
    this.workspace = workspace;
    this.sources = sources;
  }

  warner(warn: Warn): Warn {
    return (cause, place) => warn(reworded(cause), place);
  }

  error(error: InputError, top: string | undefined): InputError {
    const { reason, line } = error;
    const missed = missedFile(error);
    const fault = missed && this.sources.faults.get(missed.path);
    if (fault) return fault;
    if (top !== undefined && /^module '.*' not found$|not a valid top-level module/.test(reason))
      return new InputError(`there is no module ${quoted(top)}`);
    const [, parameter] = /object for defparam [`'](\w+)/.exec(reason) ?? [];
    if (parameter !== undefined) return noSuchParameter(parameter, this.placeOfText(`\\.\\s*${parameter}\\b`));
    // Yosys's own reader crashes where a real number meets an unsigned signal. Its last words tell where.
    const reals =
      error instanceof ScriptError && line === undefined && /^(Yosys could not|assert )/.test(reason)
        ? error.warnings
        : [];
    const real = reals.findLast(({ cause }) => cause.startsWith('converting real value'));
    if (real) return new InputError(REAL_IN_LOGIC, real.place);
    const net = /^(abort in|net type)/.test(reason) ? this.rareNet() : undefined;
    if (net) return net;
    const unclosed = /^syntax error.*(module'|end of file|\$end)/.test(reason) ? this.unclosedModule() : undefined;
    if (unclosed) return unclosed;
    return new InputError(reworded(reason), error);
  }

  /** Yosys names no line when it refuses an always block, but its log shows which it was working on. */
  async placedInProcess(error: unknown, rtlil: string): Promise<unknown> {
    if (!(error instanceof InputError) || error.line !== undefined) return error;
    const { files, limits } = this.workspace;
    const { output, failure } = await runYosys(['-p', 'read_rtlil design; proc'], { design: files[rtlil] }, limits);
    const process = failure === undefined ? undefined : output.match(/\$proc\$[^$]*/g)?.at(-1);
    return process === undefined ? error : new InputError(error.reason, this.workspace.placeIn(process));
  }

  /** The readers take all files as one text, and miss the end of a module only in whichever file comes next. */
  private unclosedModule(): InputError | undefined {
    for (const [name, code] of this.sources.code) {
      const tokens = new Tokens(code);
      const marks = tokens.list.flatMap(({ text, at }, index): { at: number; module?: string }[] => {
        if (text === 'endmodule') return [{ at }];
        const opens = /^(macro)?module$/.test(text) && tokens.text(index - 1) !== 'extern';
        return opens ? [{ at, module: tokens.text(index + (tokens.text(index + 1) === 'automatic' ? 2 : 1)) }] : [];
      });
      // A header in each branch of an `ifdef` has the same name, and opens the module once.
      const open = marks.find(
        ({ module }, at) => module && (!marks[at + 1] || (marks[at + 1].module ?? module) !== module),
      );
      if (open?.module) {
        const place = this.workspace.placeIn(`${name}:${lineCounter(code)(open.at)}`);
        return new InputError(`the module ${quoted(open.module)} has no endmodule`, place);
      }
    }
    return undefined;
  }

  /** Slang stops at such a net without a word. */
  private rareNet(): InputError | undefined {
    const type = [...this.sources.code.values()].map((code) => RARE_NETS.exec(code)?.[1]).find(Boolean);
    if (type === undefined) return undefined;
    const advice = {
      tri0: 'a wire with a pulldown',
      tri1: 'a wire with a pullup',
      triand: 'wand',
      trior: 'wor',
      trireg: 'a register',
    }[type];
    const cause = `a net of the type ${type} cannot be read here; write ${advice ?? 'a wire with a constant'}`;
    return new InputError(cause, this.placeOfText(RARE_NETS.source));
  }

  /** Where a memory is declared, given its path through the instances. */
  placeOfMemory(path: string): Place {
    return this.placeOfText(`\\b${/\w*$/.exec(path)?.[0]}\\s*\\[`);
  }

  private placeOfText(pattern: string): Place {
    for (const [name, code] of this.sources.code) {
      const at = code.search(new RegExp(pattern));
      if (at >= 0) return this.workspace.placeIn(`${name}:${lineCounter(code)(at)}`);
    }
    return {};
  }
}

function reworded(cause: string): string {
  const plain = cause.startsWith('syntax error') ? cause.replace(/\b(TOK|OP|ATTR|DEFATTR)_[A-Z_]+/g, spelling) : cause;
  return REWORDINGS.reduce((text, [pattern, wording]) => text.replace(pattern, wording), plain);
}

export function noSuchParameter(name: string, place?: Place): InputError {
  return new InputError(`no module here has a parameter ${quoted(name)} to set`, place);
}

/** Of the errors of several frontends, in the order in which they were tried. */
export function mostTelling(errors: readonly InputError[]): InputError {
  // A syntax error in one reader says little where another got past it.
  const others = errors.filter(({ reason }) => !reason.includes('syntax error'));
  const isCrash = ({ reason, line }: InputError): boolean =>
    line === undefined && (reason === GAVE_UP || reason.startsWith('Yosys could not'));
  // These stop every reader, whereas the first may have stopped at something that the second takes.
  const isSpecific = ({ reason }: InputError): boolean =>
    reason === REAL_IN_LOGIC || reason.startsWith('cannot find the');
  const other = others.find(isSpecific) ?? others.find((error) => !isCrash(error)) ?? others[0];
  if (other) return other;
  // Slang says what is missing, and Yosys only what came instead. But a name that SystemVerilog reserves stops slang early.
  const [slang, own] = [true, false].map((wanted) =>
    errors.filter(({ reason }) => reason.startsWith('syntax error, expected') === wanted),
  );
  const furthest = own.toSorted((a, b) => (b.line ?? 0) - (a.line ?? 0))[0];
  return furthest === own[0] ? (slang[0] ?? furthest) : furthest;
}
