import type { Drawing, Layout } from './drawing.ts';

const idle: Worker[] = [];

/** Lays a drawing out off the page's thread. Returns a function that abandons the work. */
export function requestLayout(
  drawing: Drawing,
  done: (layout: Layout) => void,
  failed: (reason: string) => void,
): () => void {
  const worker = idle.pop() ?? new Worker(new URL('./layout.worker.ts', import.meta.url), { type: 'module' });
  let working = true;
  worker.onmessage = ({ data }: MessageEvent<Layout>) => {
    working = false;
    idle.push(worker);
    done(data);
  };
  worker.onerror = ({ message }) => failed(message ?? 'the layout worker did not start');
  worker.postMessage(drawing);
  return () => {
    if (working) worker.terminate();
  };
}
