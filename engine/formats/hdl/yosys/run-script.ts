import { InputError, type Place } from '../../../support/errors.ts';
import type { Warn } from '../../format.ts';
import { decodeHexBytes } from '../attributes.ts';
import type { JsonDesign } from '../yosys-json.ts';
import { type Folder, runYosys, type YosysLimits, type YosysReply } from './process.ts';

/** A path as Yosys's own file system takes it, in which `..` and the root both mean the working folder. */
export function pathInWorkspace(path: string): string {
  return path
    .split('/')
    .filter((name) => !/^\.{0,2}$/.test(name))
    .join('/');
}

/** Files under plain names of our own, since Yosys's scripts cannot quote every path. */
export class Workspace {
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
    const [, file, line] = /caremap-file-(\d+):(\d+)/.exec(text) ?? [];
    return file === undefined ? {} : { file: this.paths[Number(file)], line: Number(line) || undefined };
  }

  /** One of Yosys's messages in the user's terms. */
  explain(message: string): { cause: string; place: Place } {
    const cause = message
      .replace(/^.*?(ERROR|Warning): /, '')
      .replace(/caremap-file-(\d+)/g, (_, file: string) => this.paths[Number(file)])
      .replace(/`\\?([^']*)'/g, "'$1'")
      .replace(/[.!]\s*$/, '')
      .replace(/^[A-Z](?=[a-z]+ )/, (first) => first.toLowerCase());
    return { cause, place: this.placeIn(message) };
  }
}

/** The file in which slang lists its errors and warnings. */
export const DIAGNOSTICS = 'diagnostics';

/** Yosys's advice on style, and on things that we refuse or handle ourselves. */
const IGNORED_WARNINGS =
  /Replacing memory|tri-state|translate_off|(full|parallel)_case|n[o']t match any|specify|Latch inferred|Emulating async|floating point/;
const MOST_WARNINGS = 10;
const COLOURS = new RegExp(`${String.fromCharCode(27)}\\[[\\d;]*m`, 'g');

/** What slang and then Yosys had to say, a line each. */
function messagesOf({ log, written }: YosysReply): string[] {
  type Diagnostic = { severity: string; message: string; location?: string };
  const errors = (JSON.parse(written[DIAGNOSTICS] || '[]') as Diagnostic[]).filter(({ severity }) =>
    /error/.test(severity),
  );
  return [
    ...errors.map(
      ({ message, location }) =>
        `${location}: ERROR: ${message.replace(/\s+/g, ' ').replace(/^expected /, 'syntax error, $&')}`,
    ),
    ...log.replace(COLOURS, '').split('\n'),
  ];
}

/** Runs the bundled Yosys, which sees no files but the workspace's. Large results are best printed: its files are slow. */
export async function runScript(script: readonly string[], workspace: Workspace, warn: Warn): Promise<YosysReply> {
  const reply = await runYosys(
    ['-q', '-s', 'caremap-script'],
    { ...workspace.tree, ...workspace.files, 'caremap-script': script.join('\n') },
    workspace.limits,
  );
  const messages = messagesOf(reply);
  if (reply.failure !== undefined) {
    const message = messages.find((line) => line.includes('ERROR: '));
    if (message === undefined) {
      const why = reply.failure.startsWith('RangeError')
        ? 'it is nested too deeply'
        : 'it is too large, or Yosys failed on it';
      throw new InputError(`Yosys could not elaborate the design: ${why} (${reply.failure})`);
    }
    const { cause, place } = workspace.explain(message);
    throw new InputError(cause, place);
  }
  const warnings = new Set(messages.filter((line) => line.includes('Warning: ') && !IGNORED_WARNINGS.test(line)));
  for (const warning of [...warnings].slice(0, MOST_WARNINGS)) {
    const { cause, place } = workspace.explain(warning);
    warn(cause, place);
  }
  if (warnings.size > MOST_WARNINGS) warn(`Yosys had ${warnings.size - MOST_WARNINGS} more warnings`);
  return reply;
}

/** Yosys writes each byte of a character beyond ASCII as a negative number. */
export function repairJson(text: string): string {
  return text.replace(/(?:\\uFFFFFF[0-9A-F]{2})+/g, (run) => decodeHexBytes(run.split('\\uFFFFFF').slice(1)));
}

/** The design that a script printed with `write_json`. */
export function printedDesign({ output }: YosysReply): JsonDesign {
  return JSON.parse(repairJson(output)) as JsonDesign;
}
