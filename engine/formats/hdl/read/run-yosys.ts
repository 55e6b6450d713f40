import { InputError, type Place } from '../../../support/errors.ts';
import type { Warn } from '../../format.ts';
import { decodeHexBytes } from '../attributes.ts';

/** Files under plain names of our own, since Yosys's scripts cannot quote every path. */
export class Workspace {
  readonly files: Record<string, string> = {};
  private readonly paths: string[] = [];

  /** Takes a user's file, and gives its name here. */
  add(path: string, text: string): string {
    const name = `caremap-file-${this.paths.push(path) - 1}`;
    this.files[name] = text;
    return name;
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

/** Yosys's advice on style, and on things that we refuse or handle ourselves. */
const IGNORED_WARNINGS = /Replacing memory|tri-state|translate_off|(full|parallel)_case|didn't match any|specify/;
const MOST_WARNINGS = 10;

interface YosysResult {
  /** What the script printed. */
  output: string;
  files: Record<string, unknown>;
}

function collector(): { write: (bytes: Uint8Array | null) => void; text: () => string } {
  const decoder = new TextDecoder();
  const parts: string[] = [];
  return { write: (bytes) => bytes && parts.push(decoder.decode(bytes, { stream: true })), text: () => parts.join('') };
}

/** Runs the bundled Yosys, which sees no files but the workspace's. Large results are best printed: its files are slow. */
export async function runScript(script: readonly string[], workspace: Workspace, warn: Warn): Promise<YosysResult> {
  const { runYosys } = await import('@yowasp/yosys');
  await runYosys();
  const [stdout, stderr] = [collector(), collector()];
  const files = { ...workspace.files, script: script.join('\n') };
  const messages = (): string[] => stderr.text().split('\n');
  let written: Record<string, unknown> | undefined;
  try {
    written = await runYosys(['-q', '-s', 'script'], files, { stdout: stdout.write, stderr: stderr.write });
  } catch (error) {
    const message = messages().find((line) => line.includes('ERROR: '));
    if (message === undefined) {
      const why = error instanceof RangeError ? 'it is nested too deeply' : 'it is too large, or Yosys failed on it';
      throw new InputError(`Yosys could not elaborate the design: ${why} (${(error as Error).message})`);
    }
    const { cause, place } = workspace.explain(message);
    throw new InputError(cause, place);
  }
  const warnings = new Set(messages().filter((line) => line.includes('Warning: ') && !IGNORED_WARNINGS.test(line)));
  for (const warning of [...warnings].slice(0, MOST_WARNINGS)) {
    const { cause, place } = workspace.explain(warning);
    warn(cause, place);
  }
  if (warnings.size > MOST_WARNINGS) warn(`Yosys had ${warnings.size - MOST_WARNINGS} more warnings`);
  return { output: stdout.text(), files: written ?? {} };
}

/** Yosys writes each byte of a character beyond ASCII as a negative number. */
export function repairJson(text: string): string {
  return text.replace(/(?:\\uFFFFFF[0-9A-F]{2})+/g, (run) => decodeHexBytes(run.split('\\uFFFFFF').slice(1)));
}
