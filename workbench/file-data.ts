import type { StoredFile } from '../db/circuits.ts';
import type { FileData } from './api.ts';

export function toFileData({ name, bytes }: StoredFile): FileData {
  return { name, base64: Buffer.from(bytes).toString('base64') };
}

export function fromFileData({ name, base64 }: FileData): StoredFile {
  return { name, bytes: Buffer.from(base64, 'base64') };
}
