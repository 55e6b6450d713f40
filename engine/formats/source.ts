import { legacyHookDecode, normalizeEncoding } from '@exodus/bytes/encoding.js';
import { InputError } from '../support/errors.ts';
import type { Source, SourceFile } from './format.ts';
import { LIMITS, tooLarge } from '../support/limits.ts';

/** What stands in a text for bytes that its encoding does not have. */
export const UNDECODED = '\ufffd';
export const ENCODING_ADVICE = 'save the file as UTF-8, or name its encoding, as with --encoding windows-1252';

export async function openSource({ name, bytes }: Source, encoding?: string): Promise<SourceFile> {
  if (bytes.length > LIMITS.bytes) throw tooLarge(name);
  if (startsWith(bytes, [0x1f, 0x8b])) bytes = await gunzip(bytes, name);
  if (bytes.length === 0) throw new InputError('the file is empty', { file: name });
  let text: string | undefined;
  return {
    name,
    bytes,
    get text(): string {
      return (text ??= decodeText({ name, bytes }, encoding));
    },
  };
}

/** This is the one place where a user's bytes become text. A byte-order mark counts before `encoding`. */
export function decodeText({ name: file, bytes }: Source, encoding = 'utf-8'): string {
  if (startsWith(bytes, [0x50, 0x4b, 3, 4]) || startsWith(bytes, [0xd0, 0xcf, 0x11, 0xe0])) {
    throw new InputError(
      'this is an archive, or a workbook that cannot be read here; save a table as .xlsx or CSV, or unpack the file',
      { file },
    );
  }
  if (!normalizeEncoding(encoding))
    throw new InputError(`unknown encoding '${encoding}'; try windows-1252, windows-1251, shift_jis, gbk or utf-16le`);
  return plainText(legacyHookDecode(bytes, encoding), file);
}

async function gunzip(bytes: Uint8Array, file: string): Promise<Uint8Array> {
  const { gunzipSync } = await import('node:zlib');
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.bytes });
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(file, ' once unpacked');
    throw new InputError(`the gzip data is damaged or cut short (${(error as Error).message})`, { file });
  }
}

function startsWith(bytes: Uint8Array, start: readonly number[]): boolean {
  return start.every((byte, at) => bytes[at] === byte);
}

const DOS_END_OF_FILE = '\x1a';

/** One kind of line end and of space, and none of the invisible marks that editors and web pages leave. */
function plainText(text: string, file: string): string {
  if (text.includes('\r')) text = text.replace(/\r\r?\n|\r/g, '\n');
  text = text.replace(/[\u00a0\u2007\u202f\u200b\ufeff]/g, (mark) => ('\u200b\ufeff'.includes(mark) ? '' : ' '));
  const end = text.lastIndexOf(DOS_END_OF_FILE);
  if (end >= 0 && text.slice(end + 1).trim() === '') text = text.slice(0, end);
  const zero = text.indexOf('\0');
  if (zero < 0) return text;
  let line = 1;
  for (let at = 0; at < zero; at++) if (text[at] === '\n') line++;
  throw new InputError('a zero byte: the file is damaged, is not text, or has to be saved as UTF-8', { file, line });
}

/** A file's name without its folders and extensions: the name of a circuit that has none of its own. */
export function stemOf(path: string): string {
  const base = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  return base.replace(/(\.[a-z]+)?(\.gz)?$/i, '') || 'circuit';
}
