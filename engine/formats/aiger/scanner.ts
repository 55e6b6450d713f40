import { InputError } from '../../support/errors.ts';
import { quoted } from '../../support/text.ts';

const NEWLINE = 10;

/** Reads the lines and the packed numbers that an AIGER file mixes. */
export class Scanner {
  /** The line last read. Undefined after the binary section, where lines cannot be counted. */
  line: number | undefined = 0;
  private readonly bytes: Uint8Array;
  private readonly decoder = new TextDecoder();
  private at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  /** The next line that is not blank. */
  nextLine(): string | undefined {
    while (this.remaining > 0) {
      const found = this.bytes.indexOf(NEWLINE, this.at);
      const end = found < 0 ? this.bytes.length : found;
      const text = this.decoder.decode(this.bytes.subarray(this.at, end)).trim();
      this.at = end + 1;
      if (this.line !== undefined) this.line++;
      if (text !== '') return text;
    }
    return undefined;
  }

  numbers(least: number, most: number, what: string): number[] {
    const text = this.nextLine();
    if (text === undefined) throw this.error(`the file ends where ${what} should be`);
    const words = text.split(/\s+/);
    if (words.length < least || words.length > most || /[^\d\s]/.test(text))
      throw this.error(`expected ${what}, but found ${quoted(text)}`);
    return words.map(Number);
  }

  /** Seven bits to a byte, lowest first. */
  packedNumber(): number {
    this.line = undefined;
    let value = 0;
    for (let shift = 0; shift <= 21; shift += 7) {
      if (this.at >= this.bytes.length) throw this.error('the file ends inside its AND gates');
      const byte = this.bytes[this.at++];
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw this.damaged();
  }

  damaged(): InputError {
    return this.error(`the AND gates are damaged at byte ${this.at}; was the file copied as text?`);
  }

  error(cause: string): InputError {
    return new InputError(cause, { line: this.line });
  }
}
