import { InputError } from '../../support/errors.ts';
import type { ReadOptions, SourceFile } from '../format.ts';
import type { Elaborated } from './read-sources.ts';
import { runScript, YosysFiles } from './yosys/run-script.ts';

const SOURCE = /^\s*attribute\s+\\src\s+"(.*)"\s*$/;
const OBJECT = /^\s*(module|wire|memory|cell|process)\s/;

/** Names the files in `src` attributes as the workspace does. What has no such attribute gets its own line. */
function withPlaces({ name, text }: SourceFile, nameOf: (path: string) => string): string {
  let hasPlace = false;
  const lines = text.split('\n').map((line, index) => {
    const [, places] = SOURCE.exec(line) ?? [];
    if (places !== undefined) {
      hasPlace = true;
      const renamed = places.replace(
        /([^|]+?)(:\d[^|]*)(?=\||$)/g,
        (_, path: string, at: string) => nameOf(path.replace(/\\(["\\])/g, '$1')) + at,
      );
      return `attribute \\src "${renamed}"`;
    }
    const lacksPlace = !hasPlace && OBJECT.test(line);
    hasPlace &&= /^\s*(attribute\s|#|$)/.test(line);
    return lacksPlace ? `attribute \\src "${nameOf(name)}:${index + 1}"\n${line}` : line;
  });
  return `${lines.join('\n')}\n`;
}

export function elaboratedRtlil(files: readonly SourceFile[]): Elaborated {
  return { texts: (nameOf) => files.map((file) => withPlaces(file, nameOf)) };
}

/** Yosys does not say which RTLIL file it has failed on. This reads each by itself, and throws at the line of a fault. */
export async function checkRtlil(files: readonly SourceFile[], { signal, readSeconds }: ReadOptions): Promise<void> {
  for (const { name, text } of files) {
    const workspace = new YosysFiles({ signal, seconds: readSeconds });
    await runScript([`read_rtlil ${workspace.add('', `${text}\n`)}`], workspace, () => undefined).catch(
      (error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        const [, line, cause = error.reason] = /^parser error in line (\d+): (.*)/s.exec(error.reason) ?? [];
        throw new InputError(cause, { file: name, line: Number(line) || undefined });
      },
    );
  }
}
