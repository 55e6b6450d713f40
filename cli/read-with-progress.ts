import type { ReadOptions, Source } from '../engine/formats/format.ts';
import { readCircuit, type ReadResult } from '../engine/formats/read.ts';
import { progressBar } from './progress.ts';

/** Reads a circuit, with a progress bar while Yosys is at work. `onStart` hears when that begins, if it does. */
export async function readWithProgress(
  files: readonly Source[],
  options: ReadOptions,
  onStart?: () => void,
): Promise<ReadResult> {
  let bar: ReturnType<typeof progressBar> | undefined;
  const onReadProgress = (fraction: number, stage: string): void => {
    if (!bar) onStart?.();
    bar ??= progressBar(true);
    void bar.then((shown) => shown?.update(fraction, stage));
  };
  try {
    return await readCircuit(files, { ...options, onReadProgress });
  } finally {
    (await bar)?.stop();
  }
}
