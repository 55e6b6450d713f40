import type { Warn } from '../../format.ts';
import { DIAGNOSTICS, type Remark, type Reply, runScript, ScriptError, type YosysFiles } from '../yosys/run-script.ts';
import { LATE_START } from './rtlil/delays.ts';
import type { Review } from './rtlil/review.ts';
import { withLeadingReset } from './source/leading-reset.ts';

const KEEP_MODULES = '--best-effort-hierarchy';

export const SLANG_OPTIONS = [
  `-j 1 --no-proc --single-unit ${KEEP_MODULES} --empty-blackboxes --unroll-limit 2000000 -D YOSYS`,
  '--ignore-assertions --allow-use-before-declare --relax-enum-conversions --timescale 1ns/1ps --error-limit 0',
  '--allow-hierarchical-const --allow-genblk-reference',
  `-Wno-index-oob -Wno-range-oob -I . --diag-json ${DIAGNOSTICS}`,
].join(' ');

/**
 * Runs a script that reads the sources. Slang is run again with other options if its only complaints are of delays, or
 * of names that reach into other modules. It would pass over an `@` inside a block along with the delays, and flattening
 * loses `keep_hierarchy`, so neither option is given before it is needed. It is also run again once resets have their leading `if`.
 */
export async function runReader(
  script: readonly string[],
  workspace: YosysFiles,
  review: Review,
  warn: Warn,
): Promise<Reply> {
  try {
    return await runScript(script, workspace, warn);
  } catch (error) {
    if (!(error instanceof ScriptError) || error.errors.length === 0) throw error;
    if (leadWithResets(error.errors, workspace, review)) return runReader(script, workspace, review, warn);
    const isLateStart = (source: string): boolean => {
      const before = review.textBefore(source);
      const code = before.slice(Math.max(0, before.lastIndexOf('initial'))) + review.textFrom(source).split(';', 1)[0];
      return !/\b(always\w*|assign|wire|endmodule)\b/.test(code) && LATE_START.test(code);
    };
    const isDelay = (source: string): boolean =>
      !/^(@|repeat\b)/.test(review.textFrom(source)) &&
      !/(\balways|@\s*\(?)\s*$/.test(review.textBefore(source)) &&
      !isLateStart(source);
    const delays = error.errors.filter(
      ({ cause, source }) => cause.startsWith('unsynthesizable timing') && isDelay(source),
    );
    const canFlatten = script.some((command) => command.includes(KEEP_MODULES));
    const names = error.errors.filter(({ cause }) => canFlatten && cause.startsWith('hierarchical reference across'));
    // Slang's note on a module with an inout comes as an error, and with another message's text.
    const faults = error.errors.filter(({ cause }) => !cause.startsWith("'--ignore-unknown-modules'"));
    const [other] = faults.filter((remark) => !delays.includes(remark) && !names.includes(remark));
    if (other || faults.length === 0) throw other ? new ScriptError(other) : error;
    const changed = (command: string): string =>
      command
        .replace(KEEP_MODULES, names.length > 0 ? '' : '$&')
        .replace(/^read_slang/, delays.length > 0 ? '$& --ignore-timing' : '$&');
    return runReader(script.map(changed), workspace, review, warn);
  }
}

/** Gives whether any block was changed. The last in a file goes first, so that the places of the others hold. */
function leadWithResets(errors: readonly Remark[], { files }: YosysFiles, review: Review): boolean {
  const sources = errors
    .filter(({ cause }) => /^(simple if-else pattern|condition cannot be matched)/.test(cause))
    .map(({ source }) => source);
  const places = [...new Set(sources)].map((source) => ({ file: source.split(':')[0], at: review.offsetOf(source) }));
  const changed = places
    .sort((a, b) => b.at - a.at)
    .filter(({ file, at }) => {
      const code = withLeadingReset(files[file] ?? '', at);
      if (code !== undefined) files[file] = code;
      return code !== undefined;
    });
  return changed.length > 0;
}
