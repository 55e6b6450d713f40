/** How Yosys writes a real number. */
const REAL = /^-?\d+\.\d{6,}$/;
/** Icarus Verilog cannot read a string of more than 16 kB, so a long text is written in pieces. */
const PIECE = /[^]{1,1000}/gu;

/** A parameter's or attribute's value from Yosys's JSON, as Verilog spells it. */
export function verilogValue(value: string): string {
  if (REAL.test(value)) return value;
  if (/^0[01]{31}$/.test(value)) return String(parseInt(value, 2));
  if (/^[01]{9,}$/.test(value)) return `${value.length}'h${BigInt(`0b${value}`).toString(16).toUpperCase()}`;
  if (/^[01xz]+$/.test(value)) return `${value.length}'b${value}`;
  const text = /^[01xz]* +$/.test(value) ? value.slice(0, -1) : value;
  const octal = (byte: number): string => `\\${byte.toString(8).padStart(3, '0')}`;
  const pieces = (text.match(PIECE) ?? ['']).map(
    (piece) =>
      `"${piece.replace(/[^ -~]+|["\\]/g, (run) => Array.from(new TextEncoder().encode(run), octal).join(''))}"`,
  );
  return pieces.length > 1 ? `{${pieces.join(', ')}}` : pieces[0];
}
