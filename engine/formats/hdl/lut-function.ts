import { range } from '../../support/arrays.ts';
import { EXPORT_HEADING } from './attributes.ts';

/**
 * A LUT in plain Verilog. Each pin picks a half of the table, so a pin that is x matters only where the halves differ.
 * The shorter `TABLE >> PINS` is x if any pin is, and a register that reads itself would never leave x.
 */
export function lutFunction(name: string, pins: number): string {
  const halvings = range(pins - 1).map((step) => {
    const [pin, half] = [pins - 1 - step, 2 ** (pins - 1 - step)];
    return `      rows[${half - 1}:0] = pins[${pin}] ? rows[${2 * half - 1}:${half}] : rows[${half - 1}:0];`;
  });
  return [
    `  function ${name} (input [${2 ** pins - 1}:0] rows, input [${pins - 1}:0] pins);`,
    '    begin',
    ...halvings,
    `      ${name} = pins[0] ? rows[1] : rows[0];`,
    '    end',
    '  endfunction',
  ].join('\n');
}

/**
 * An export of ours with its LUTs as shifts, which Yosys reads as one cell each. A function that is not as we write it
 * is left for Yosys to read.
 */
export function withLutsAsShifts(code: string): string {
  if (!code.startsWith(EXPORT_HEADING) || code.indexOf('endmodule') !== code.lastIndexOf('endmodule')) return code;
  const sizes = new Map<string, number>();
  for (const { 1: name, 2: last, index } of code.matchAll(/^ {2}function (\w+) \(.*\[(1?\d):0\] pins\);$/gm)) {
    const pins = Number(last) + 1;
    if (
      code.startsWith(lutFunction(name, pins), index) &&
      code.split(new RegExp(`function.*\\b${name}\\b`)).length === 2
    )
      sizes.set(name, pins);
  }
  return code.replace(
    /^( {2}(?:\(\* src = \{?(?:"[^"\n]*"(?:, )?)+\}? \*\) )?wire \S+ += )(\w+)\((\d+)('h[\da-f]+), (\{.*\})\);$/gim,
    (call, start, name, rows, table, pins) =>
      2 ** (sizes.get(name) ?? NaN) === Number(rows) ? `${start}${rows}${table} >> ${pins};` : call,
  );
}
