import type { Place } from '../../../../support/errors.ts';
import type { Warn } from '../../../format.ts';
import type { YosysFiles } from '../../yosys/run-script.ts';
import { isDeclaredSigned } from '../slang-declarations.ts';
import type { TwoStateScope } from '../source/two-state.ts';
import type { Statement } from './rtlil.ts';

/** What the passes over an elaborated design need to know of its source, and what they find. */
export class Review {
  readonly isSlang: boolean;
  readonly twoState: readonly TwoStateScope[];
  /** Where each memory is declared. The cells that Yosys makes of one have only its name. */
  readonly memories: { name: string; source: string }[] = [];
  private readonly workspace: YosysFiles;
  private readonly code: ReadonlyMap<string, string>;
  private readonly lines = new Map<string, { text: string; starts: number[] }>();
  private readonly notes = new Map<string, Set<string>>();

  constructor(
    workspace: YosysFiles,
    code: ReadonlyMap<string, string>,
    isSlang: boolean,
    twoState: readonly TwoStateScope[],
  ) {
    this.workspace = workspace;
    this.code = code;
    this.isSlang = isSlang;
    this.twoState = twoState;
  }

  /** Keeps a warning for later, when it is known that this reading of the design is the one to be used. */
  note(cause: string, source: string): void {
    this.notes.set(cause, (this.notes.get(cause) ?? new Set<string>()).add(source));
  }

  report(warn: Warn): void {
    for (const [cause, sources] of this.notes)
      warnAtEach(
        cause,
        [...sources].map((source) => this.placeOf(source)),
        warn,
      );
  }

  placeOf(source: string): Place {
    return this.workspace.placeIn(source);
  }

  /** How far into its file the place of a `src` attribute is. */
  offsetOf(source: string): number {
    const [, file, line, column = 1] = /^([^:]*):(\d+)(?:\.(\d+))?/.exec(source) ?? [];
    const text = this.workspace.files[file] ?? '';
    let lines = this.lines.get(file);
    if (lines?.text !== text) {
      lines = { text, starts: [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)] };
      this.lines.set(file, lines);
    }
    return (lines.starts[Number(line) - 1] ?? text.length) + Number(column) - 1;
  }

  /** Yosys places a case item where the one before it ends. This gives the line on which the text goes on. */
  nextToken(source: string): string {
    const gap = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*/.exec(this.textFrom(source))?.[0] ?? '';
    return source.replace(/:(\d+).*/, (_, line: string) => `:${Number(line) + gap.split('\n').length - 1}`);
  }

  /** The source's text from such a place on. */
  textFrom(source: string): string {
    return this.workspace.files[source.split(':')[0]]?.slice(this.offsetOf(source)) ?? '';
  }

  /** The text that a `src` attribute spans. */
  textOf(range: string): string {
    return this.textFrom(range).slice(0, this.offsetOf(endOf(range)) - this.offsetOf(range));
  }

  /** Whether a place starts within what a `src` attribute spans. */
  spans(range: string, source: string): boolean {
    const [[file, ...first], [, ...last], [name, ...at]] = [range, endOf(range), source].map(
      (place) => /^([^:]*):(\d+)\.(\d+)/.exec(place)?.slice(1) ?? [],
    );
    const order = (a: string[], b: string[]): number => Number(a[0]) - Number(b[0]) || Number(a[1]) - Number(b[1]);
    return file === name && order(first, at) <= 0 && order(at, last) < 0;
  }

  textBefore(source: string): string {
    return this.workspace.files[source.split(':')[0]]?.slice(0, this.offsetOf(source)) ?? '';
  }

  /** The text from the start of the statement that a line's end lies in, or that ends on it. */
  textAround(source: string): string {
    const before = this.textBefore(source);
    return before.slice(before.lastIndexOf(';') + 1) + this.textFrom(source);
  }

  /** Whether a pattern occurs anywhere in the sources. */
  mentions(pattern: RegExp): boolean {
    return [...this.code.values()].some((text) => pattern.test(text));
  }

  isDeclaredSigned(name: string, module: Statement): boolean | undefined {
    return this.mentions(/\b(signed|byte)\b/) ? isDeclaredSigned(name, module.source, this.workspace) : false;
  }
}

const endOf = (range: string): string => range.replace(/:\d+\.\d+-/, ':');

/** One warning at the first of some places, which lists the others. */
export function warnAtEach(cause: string, places: readonly Place[], warn: Warn): void {
  const distinct = [...new Map(places.map((place) => [`${place.file}:${place.line}`, place])).values()];
  const [first, ...others] = distinct.sort(
    (a, b) => `${a.file}`.localeCompare(`${b.file}`) || (a.line ?? 0) - (b.line ?? 0),
  );
  if (!first) return;
  const listed = others.map(({ file, line }) => (file === first.file ? `line ${line}` : `${file}:${line}`));
  warn(others.length > 0 ? `${cause} (also ${listed.join(', ')})` : cause, first);
}
