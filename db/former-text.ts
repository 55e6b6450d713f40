import { isUtf8 } from 'node:buffer';
import { gunzipSync, gzipSync } from 'node:zlib';
import { LIMITS } from '../engine/support/limits.ts';
import { isBinaryAiger, isWorkbook } from '../engine/formats/sniff.ts';

/**
 * A file of format 1 or 2 as bytes that still give the same text. Those releases told UTF-16 without a byte-order mark
 * and UTF-8 from the content, and read all else in the given code page or as Windows-1252. Where that made a
 * difference, the file becomes UTF-8 with a mark.
 */
export function withFormerText(stored: Uint8Array, encoding?: string | null): Uint8Array {
  try {
    const isPacked = stored[0] === 0x1f && stored[1] === 0x8b;
    const bytes = isPacked ? gunzipSync(stored, { maxOutputLength: LIMITS.bytes }) : stored;
    if (isBinaryAiger(bytes) || isWorkbook(bytes) || bytes[0] + bytes[1] === 0xff + 0xfe) return stored;
    const isWide = (high: number): boolean => bytes[high] === 0 && bytes[high + 2] === 0;
    const unicode = isWide(1) ? 'utf-16le' : isWide(0) ? 'utf-16be' : isUtf8(bytes) ? 'utf-8' : undefined;
    const former = unicode ?? encoding ?? 'windows-1252';
    if (former === (encoding ?? 'utf-8')) return stored;
    const marked = Buffer.from(`\ufeff${new TextDecoder(former).decode(bytes)}`);
    return isPacked ? gzipSync(marked) : marked;
  } catch {
    // A damaged file could not be read then either.
    return stored;
  }
}
