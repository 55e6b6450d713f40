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

const ENDING_SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** The same, for work that has programs to stop. A signal that ends the process does so once the work has cleaned up. */
export async function withChildProcesses<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const abort = (signal: NodeJS.Signals): void => controller.abort(signal);
  for (const signal of ENDING_SIGNALS) process.on(signal, abort);
  try {
    return await interruptible((interrupt) => work(AbortSignal.any([interrupt, controller.signal])));
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, abort);
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason as NodeJS.Signals);
  }
}
