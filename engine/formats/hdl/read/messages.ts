import { InputError, type Place } from '../../../support/errors.ts';
import type { Warn } from '../../format.ts';
import { quoted } from '../../source.ts';
import { runYosys } from '../yosys/process.ts';
import type { Workspace } from '../yosys/run-script.ts';
import { missedFile, type Sources } from './includes.ts';
import { lineCounter } from './source/tokens.ts';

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

const REWORDINGS: [RegExp, string][] = [
  [
    /^multiple edge sensitive events.*/,
    'this always block has several edges, but no leading if that makes all but one a reset',
  ],
  [/^conflicting initialization values for (\S+).*/, '$1 is given two initial values'],
  [/^failed to get a constant init value for (.*?):.*/, 'the initial value of $1 is not a constant'],
  [/^2nd expression of \w+ for-loop/, 'the condition of this for loop'],
  [
    /^resizing cell port \S+\.(\S+)\.(\S+) from (\d+) bits to (\d+) bits/,
    "the port '$2' of '$1' has a width of $4, but is given $3 bits",
  ],
  [/^cannot flatten a design containing recursive.*/, 'a module contains itself'],
  [/^Can't/, 'cannot'],
  // Yosys puts a backslash before the user's names, and derives others from them.
  [/\$(?:abstract|paramod[^\\\s]*)\\([\w$]+)[^\s']*/g, '$1'],
  [/\$\d+\\([\w$.]+)\[\d+:\d+\]\S*?(?=['\s]|$)/g, '\\$1'],
  [/'\\/g, "'"],
  [/(?<=^|\s)\\([\w$.[\]]+)/g, "'$1'"],
];

/** What a reading of the design has to say, in the terms of its source. */
export class Messages {
  private readonly workspace: Workspace;
  private readonly sources: Sources;

  constructor(workspace: Workspace, sources: Sources) {
    this.workspace = workspace;
    this.sources = sources;
  }

  warner(warn: Warn): Warn {
    return (cause, place) =>
      warn(reworded(cause), place?.line === undefined ? { ...place, ...this.placeOfSubject(cause) } : place);
  }

  error(error: InputError, top: string | undefined): InputError {
    const { reason, file, line } = error;
    const missed = missedFile(error);
    const fault = missed && this.sources.faults.get(missed.path);
    if (fault) return fault;
    if (top !== undefined && /^module '.*' not found$|not a valid top-level module/.test(reason))
      return new InputError(`there is no module ${quoted(top)}`);
    const [, parameter] = /object for defparam [`'](\w+)/.exec(reason) ?? [];
    if (parameter !== undefined) return noSuchParameter(parameter, this.placeOfText(`\\.\\s*${parameter}\\b`));
    return new InputError(reworded(reason), line === undefined ? { file, ...this.placeOfSubject(reason) } : error);
  }

  /** Yosys names no line when it refuses an always block, but its log shows which it was working on. */
  async placedInProcess(error: unknown, rtlil: string): Promise<unknown> {
    if (!(error instanceof InputError) || error.line !== undefined) return error;
    const { files, limits } = this.workspace;
    const { output, failure } = await runYosys(['-p', 'read_rtlil design; proc'], { design: files[rtlil] }, limits);
    const process = failure === undefined ? undefined : output.match(/\$proc\$[^$]*/g)?.at(-1);
    return process === undefined ? error : new InputError(error.reason, this.workspace.placeIn(process));
  }

  private placeOfSubject(cause: string): Place {
    const instance = /^resizing cell port \S+\.(\w+)\.\S+ /.exec(cause)?.[1];
    return instance === undefined ? {} : this.placeOfText(`\\b${instance}\\s*\\(`);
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
  const other = errors.find(({ reason }) => !reason.includes('syntax error'));
  if (other) return other;
  // Slang says what is missing, and Yosys only what came instead. But a name that SystemVerilog reserves stops slang early.
  const [slang, own] = [true, false].map((wanted) =>
    errors.filter(({ reason }) => reason.startsWith('syntax error, expected') === wanted),
  );
  const furthest = own.toSorted((a, b) => (b.line ?? 0) - (a.line ?? 0))[0];
  return furthest === own[0] ? (slang[0] ?? furthest) : furthest;
}
