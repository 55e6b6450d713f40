/** The attributes in our exports that let a reader match them with their source. Other tools ignore them. */
export const ATTRIBUTES = {
  /** On a port that had to be renamed: its name in the source. */
  name: 'caremap_name',
  /** On the output of a flip-flop: the name of its latch. */
  state: 'caremap_state',
  /** On the output of a flip-flop that stores the complement of its latch. */
  inverted: 'caremap_inverted',
  /** On a clock port that is no input of the source: `global` where the source has no name for it, else `named`. */
  clock: 'caremap_clock',
  /** On a module made of a user's own cells: the description of their fabric. */
  fabric: 'caremap_fabric',
} as const;

/** Percent-encodes whatever some tool might trip over inside a string. */
export function encodeAttribute(text: string): string {
  const escape = (byte: number): string => `%${byte.toString(16).padStart(2, '0')}`;
  return text.replace(/[^\w.,:$[\]{}-]+/g, (run) => Array.from(new TextEncoder().encode(run), escape).join(''));
}

export function decodeAttribute(value: string | number | undefined): string | undefined {
  if (typeof value !== 'string') return undefined;
  return value.trimEnd().replace(/(?:%[0-9a-f]{2})+/g, (run) => decodeHexBytes(run.slice(1).split('%')));
}

export function decodeHexBytes(bytes: readonly string[]): string {
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => parseInt(byte, 16)));
}
