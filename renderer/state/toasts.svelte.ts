import { messageOf } from '../logic/text.ts';

const SHOWN_MS = 8000;
const MOST_TOASTS = 4;

export interface Toast {
  tone: 'good' | 'warn' | 'bad';
  text: string;
  action?: { title: string; run: () => unknown };
}

class Toasts {
  list = $state.raw<Toast[]>([]);

  /** Good news goes by itself. Warnings and errors stay until they are dismissed. */
  show(toast: Toast): void {
    this.list = [...this.list.filter(({ text }) => text !== toast.text), toast].slice(-MOST_TOASTS);
    if (toast.tone === 'good') setTimeout(() => this.dismiss(toast), SHOWN_MS);
  }

  fail(error: unknown): void {
    this.show({ tone: 'bad', text: messageOf(error) });
  }

  dismiss(toast: Toast): void {
    this.list = this.list.filter((other) => other !== toast);
  }
}

export const toasts = new Toasts();
