/** One Ctrl-C can arrive twice: from the terminal, and passed on by a launcher such as `npx`. */
export const ECHO_MS = 500;

/** Runs work that Ctrl-C ends early. A later Ctrl-C ends the process. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const abort = (): void => {
    controller.abort();
    setTimeout(() => process.off('SIGINT', abort), ECHO_MS).unref();
  };
  process.on('SIGINT', abort);
  try {
    return await work(controller.signal);
  } finally {
    if (!controller.signal.aborted) process.off('SIGINT', abort);
  }
}
