import { InputError, type Place } from '../../../support/errors.ts';
import type { Warn } from '../../format.ts';
import { decodeHexBytes } from '../attributes.ts';
import type { JsonDesign } from '../../../word/yosys-json.ts';
import { type Folder, runYosys, type YosysLimits, type YosysReply } from './process.ts';

/** A path as Yosys's own file system takes it, in which `..` and the root both mean the working folder. */
export function pathInWorkspace(path: string): string {
  return path
    .split('/')
    .filter((name) => !/^\.{0,2}$/.test(name))
    .join('/');
}

/** An error or a warning of Yosys's or slang's. */
export interface Remark {
  cause: string;
  place: Place;
  /** The place in the workspace, as in a `src` attribute. */
  source: string;
}

export interface Reply extends YosysReply {
  /** All of them, even those that the user is not shown. */
  warnings: Remark[];
}

/** The first error of a script. */
export class ScriptError extends InputError {
  /** All of slang's errors. */
  readonly errors: readonly Remark[];
  /** What Yosys had warned of until then. */
  readonly warnings: readonly Remark[];

  constructor(
    { cause, place }: Omit<Remark, 'source'>,
    errors: readonly Remark[] = [],
    warnings: readonly Remark[] = [],
  ) {
    super(cause, place);
    this.errors = errors;
    this.warnings = warnings;
  }
}

/** Files under plain names of our own, since Yosys's scripts cannot quote every path. */
export class YosysFiles {
  readonly files: Record<string, string> = {};
  /** The files that stand under the paths which a source gives them. */
  readonly tree: Folder = {};
  readonly limits: YosysLimits;
  private readonly paths: string[] = [];

  constructor(limits: YosysLimits = {}) {
    this.limits = limits;
  }

  /** Takes a user's file, and gives its name here. */
  add(path: string, text: string): string {
    const name = `caremap-file-${this.paths.push(path) - 1}`;
    this.files[name] = text;
    return name;
  }

  /** Puts a file at a path that a source names. */
  put(path: string, text: string): void {
    const names = pathInWorkspace(path).split('/');
    let folder = this.tree;
    for (const name of names.slice(0, -1)) {
      const inner = Object.hasOwn(folder, name) ? folder[name] : undefined;
      folder = folder[name] = typeof inner === 'object' ? inner : {};
    }
    folder[names[names.length - 1]] = text;
  }

  /** The place that a message or a `src` attribute names first. */
  placeIn(text: string): Place {
    // The files that we add ourselves have no path.
    const [, file, line] =
      [...text.matchAll(/caremap-file-(\d+):(\d+)/g)].find(([, at]) => this.paths[Number(at)]) ?? [];
    return file === undefined ? {} : { file: this.paths[Number(file)], line: Number(line) || undefined };
  }

  /** One of Yosys's messages in the user's terms. */
  explain(message: string): Remark {
    const cause = message
      .replace(/^.*?(ERROR|Warning): /, '')
      .replace(/caremap-file-(\d+)/g, (_, file: string) => this.paths[Number(file)])
      .replace(/`\\?([^']*)'/g, "'$1'")
      .replace(/[.!]\s*$/, '')
      .replace(/^[A-Z](?=[a-z]+ )/, (first) => first.toLowerCase());
    const source = /caremap-file-\d+:\d+([.:]\d+)?/.exec(message)?.[0].replace(/(?<=:\d+):/, '.') ?? '';
    return { cause, place: this.placeIn(message), source };
  }
}

/** The file in which slang lists its errors and warnings. */
export const DIAGNOSTICS = 'diagnostics';

/** Yosys's advice on style, and on things that we refuse or handle ourselves. */
const IGNORED_WARNINGS =
  /Resizing cell|Replacing memory|tri-state|translate_off|(full|parallel)_case|n[o']t match any|specify|Latch inferred|Emulating async|floating point|converting real|Deep recursion|may be slow/;
const COLOURS = new RegExp(`${String.fromCharCode(27)}\\[[\\d;]*m`, 'g');

/** Slang's errors or its warnings, each as a line of Yosys's. */
function diagnosticsOf({ written }: YosysReply, severity: RegExp): string[] {
  type Diagnostic = { severity: string; message: string; location?: string };
  return (JSON.parse(written[DIAGNOSTICS] || '[]') as Diagnostic[])
    .filter((diagnostic) => severity.test(diagnostic.severity))
    .map(
      ({ message, location }) =>
        `${location}: ERROR: ${message.replace(/\s+/g, ' ').replace(/^expected /, 'syntax error, $&')}`,
    );
}

/** Runs the bundled Yosys, which sees no files but the workspace's. Large results are best printed: its files are slow. */
export async function runScript(script: readonly string[], workspace: YosysFiles, warn: Warn): Promise<Reply> {
  const reply = await runYosys(
    ['-q', '-s', 'caremap-script'],
    { ...workspace.tree, ...workspace.files, 'caremap-script': script.join('\n') },
    workspace.limits,
  );
  const messages = reply.log.replace(COLOURS, '').split('\n');
  const explained = (lines: Iterable<string>): Remark[] => [...lines].map((line) => workspace.explain(line));
  const all = [...new Set(messages.filter((line) => line.includes('Warning: ')))];
  if (reply.failure !== undefined) {
    const errors = explained(diagnosticsOf(reply, /error|fatal/));
    if (errors.length > 0) throw new ScriptError(errors[0], errors);
    const message = messages.find((line) => line.includes('ERROR: '));
    if (message === undefined) {
      const why = reply.failure.startsWith('RangeError')
        ? 'it is nested too deeply'
        : 'it is too large, or Yosys failed on it';
      const cause = `Yosys could not elaborate the design: ${why} (${reply.failure})`;
      throw new ScriptError({ cause, place: {} }, [], explained(all));
    }
    // Where slang gives up, it prints the place by itself.
    const place = /^Source line (\S+)/m.exec(reply.output)?.[1] ?? '';
    throw new ScriptError(workspace.explain(`${place} ${message}`), [], explained(all));
  }
  const warnings = all.filter((line) => !IGNORED_WARNINGS.test(line));
  for (const { cause, place } of explained(warnings)) warn(cause, place);
  return { ...reply, warnings: explained([...diagnosticsOf(reply, /warning/), ...all]) };
}

/** Yosys writes each byte of a character beyond ASCII as a negative number. */
export function repairJson(text: string): string {
  return text.replace(/(?:\\uFFFFFF[0-9A-F]{2})+/g, (run) => decodeHexBytes(run.split('\\uFFFFFF').slice(1)));
}

/** The design that a script printed with `write_json`. */
export function printedDesign({ output }: YosysReply): JsonDesign {
  return JSON.parse(repairJson(output)) as JsonDesign;
}
