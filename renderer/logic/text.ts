import type { Problem } from '../api/types.ts';

const WHOLE = new Intl.NumberFormat('en');

export function count(value: number): string {
  return WHOLE.format(value);
}

export function counted(value: number, one: string, many = `${one}s`): string {
  return `${count(value)} ${value === 1 ? one : many}`;
}

/** Only none reads 0% and only all reads 100%. */
export function percent(share: number): string {
  if (share === 0 || share === 1) return `${share * 100}%`;
  if (share < 0.0005) return '<0.1%';
  return share >= 0.9995 && share < 1 ? '>99.9%' : `${(share * 100).toFixed(1)}%`;
}

export function signed(difference: number, format = count): string {
  return `${difference < 0 ? '−' : '+'}${format(Math.abs(difference))}`;
}

export function duration(seconds: number): string {
  if (seconds < 1) return `${seconds.toFixed(2)} s`;
  if (seconds < 60) return `${seconds.toFixed(1)} s`;
  return `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}

export function nanoseconds(time: number): string {
  return `${time
    .toFixed(2)
    .replace(/^-(?=0\.00$)/, '')
    .replace('-', '−')} ns`;
}

export function megahertz(frequency: number): string {
  return `${frequency.toFixed(1)} MHz`;
}

export function moment(milliseconds: number): string {
  return new Date(milliseconds).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

export function byteSize(bytes: number): string {
  if (bytes < 1e3) return counted(bytes, 'byte');
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Keeps both ends of a long name, since a bus bit's index is at the end. */
export function shortened(name: string, length: number): string {
  if (name.length <= length) return name;
  const head = Math.ceil((length - 1) / 2);
  return `${name.slice(0, head)}…${name.slice(head + 1 - length)}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function problemText({ file, line, message }: Problem): string {
  if (file === undefined && line !== undefined) return `Line ${line}: ${message}`;
  const place = [file, line].filter((part) => part !== undefined).join(':');
  return place ? `${place}: ${message}` : message;
}

export function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}
