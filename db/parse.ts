import type { ZodType } from 'zod';
import { InputError } from '../engine/support/errors.ts';

export function damaged(detail: string): InputError {
  return new InputError(`the stored data is damaged (${detail})`);
}

/** Reads a JSON record. Files come from anywhere, so none is trusted to have its shape. */
export function parseRecord<T>(record: ZodType<T>, text: string): T {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw damaged('a record is not JSON');
  }
  const parsed = record.safeParse(value);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw damaged(`${path.join('.')}: ${message}`);
}

export function parseOptional<T>(record: ZodType<T>, text: string | null): T | undefined {
  return text === null ? undefined : parseRecord(record, text);
}

export function optionalJson(value: object | undefined): string | null {
  return value === undefined ? null : JSON.stringify(value);
}
