interface ProgressBar {
  update(fraction: number, text: string): void;
  stop(): void;
}

const STEPS = 1000;

/** A bar on standard error, where that is a terminal. One that moves seldom also counts the seconds. */
export async function progressBar(countsSeconds = false): Promise<ProgressBar | undefined> {
  if (!process.stderr.isTTY) return undefined;
  const { SingleBar, Presets } = await import('cli-progress');
  const settings = {
    format: `{bar} {percentage}%  {text}${countsSeconds ? ', {duration} s' : ''}`,
    barsize: 24,
    clearOnComplete: true,
    stream: process.stderr,
  };
  const bar = new SingleBar({ ...settings, linewrap: true }, Presets.shades_classic);
  bar.start(STEPS, 0, { text: '' });
  return {
    update(fraction, text) {
      bar.update(Math.round(STEPS * fraction), { text });
      // The engine may keep the thread until the next update, so the bar's own timer would be late.
      bar.render();
    },
    stop: () => bar.stop(),
  };
}
