import { checkLimit, LIMITS } from '../support/limits.ts';

/** Walks a text's lines without holding them all. */
export class Lines {
  /** Of the line last read, from 1. */
  number = 0;
  private readonly text: string;
  private start = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** Undefined at the end. */
  next(): string | undefined {
    const { text, start } = this;
    if (start >= text.length) return undefined;
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    this.start = end + 1;
    this.number++;
    checkLineLength(end - start, this.number);
    return text.slice(start, end);
  }
}

export function checkLineLength(length: number, line: number): void {
  if (length > LIMITS.lineLength) checkLimit(length, LIMITS.lineLength, 'characters on a line', { line });
}

/** A line without its `#` comment and its outer blanks. */
export function uncommented(line: string): string {
  const hash = line.indexOf('#');
  return (hash < 0 ? line : line.slice(0, hash)).trim();
}
