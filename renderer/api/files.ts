import type { FileData } from './types.ts';

/** The browser needs a download's address for a while after the click, for as long as it asks where to save. */
const DOWNLOAD_LIFE_MS = 600_000;

export function fileData(file: File): Promise<FileData> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => {
      const url = reader.result as string;
      resolve({ name: file.name, base64: file.size ? url.slice(url.lastIndexOf(',') + 1) : '' });
    };
    reader.onerror = () =>
      reject(new Error(`${file.name} could not be read. If it is a folder, use “Link folder or files…”.`));
    reader.readAsDataURL(file);
  });
}

export function fileBlob({ base64 }: FileData): Blob {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Blob([bytes]);
}

/** Resolves with no files if the user cancels. */
export function pickFiles({ multiple = false, accept = '' } = {}): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple, accept });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

export function download(name: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE_MS);
}
