// Yosys's own reader rounds a real number wherever it meets a signal, and cuts it to six decimals on its way to an instance.
import { range } from '../../../../support/arrays.ts';
import { InputError } from '../../../../support/errors.ts';
import type { Remark } from '../../yosys/run-script.ts';
import type { Review } from './review.ts';
import { constantBits, Statement } from './rtlil.ts';
import { typeOf } from './signals.ts';

export const REAL_IN_LOGIC =
  'logic cannot compute with a real number such as 0.5 or 12e6; make it an integer first, with $rtoi or a localparam integer';

const NUMBER = String.raw`-?\d[\d_]*(?:\.[\d_]+)?(?:e[-+]?\d+)?`;
const lineOf = (source: string): string => /^[^:]*:\d+/.exec(source)?.[0] ?? '';

export function reviewReals(design: readonly Statement[], warnings: readonly Remark[], review: Review): void {
  const real = warnings.filter(({ cause }) => /^(converting real value|replacing floating point)/.test(cause));
  if (real.length === 0) return;
  const cells = design.flatMap(({ body }) => body.filter(({ keyword }) => keyword === 'cell'));
  const modules = new Set(
    design.filter((module) => module.attribute('blackbox') === undefined).map(({ name }) => name),
  );
  for (const { cause, place, source } of real) {
    const [, value, rounded] = /^converting real value (\S+) to binary (\S+)/.exec(cause) ?? [];
    if (value !== undefined) {
      const isChanged = (cell: Statement): boolean =>
        (Number.isInteger(Number(value)) ? /^\$(div|pow)$/ : /^\$(?!mux$|pos$)/).test(typeOf(cell)) &&
        ['A', 'B'].some((pin) => isNumber(cell.valueOf(pin), rounded));
      if (cells.some((cell) => covers(cell.source, source) && isChanged(cell)))
        throw new InputError(REAL_IN_LOGIC, place);
      continue;
    }
    const [, instance, name, cut] = /parameter \\?(\S+)\.(\S+) = (\S+) with/.exec(cause) ?? [];
    const written = new RegExp(String.raw`^[^;]*?\.\s*${name.replaceAll('$', '\\$')}\s*\(\s*(${NUMBER})\s*\)`, 'i')
      .exec(review.textAround(source))?.[1]
      .replaceAll('_', '');
    const primitives = cells.filter((cell) => cell.name === `\\${instance}` && !modules.has(typeOf(cell)));
    if (primitives.length === 0 && Number(written) !== Number(cut)) {
      const fault = 'this design needs the Verilog reader, which cuts a real parameter to six decimals';
      throw new InputError(`${fault}; pass a number that has no more, or an integer`, place);
    }
    // A primitive only passes its parameters on, so it can have the very number.
    for (const cell of primitives.filter((one) => lineOf(one.source) === lineOf(source))) {
      const line = cell.setting(name);
      // An instance in a module with several sets of parameters gets several warnings.
      if (line && written === undefined) continue;
      const exact = new Statement(`parameter real \\${name} "${decimals(Number(written ?? cut))}"`);
      cell.body = [exact, ...cell.body.filter((other) => other !== line)];
    }
  }
}

/** A real number as Yosys writes it, but with as many decimals as it needs. */
function decimals(value: number): string {
  const texts = range(95).map((more) => value.toFixed(6 + more));
  return texts.find((text) => Number(text) === value) ?? texts[0];
}

function isNumber(signal: string, number: string): boolean {
  const [a, b] = [signal, number].map((one) => constantBits(one)?.replace(/^0+|^1+(?=1)/, ''));
  return a !== undefined && a === b;
}

/** Whether a `src` attribute spans the line of another. */
function covers(span: string, source: string): boolean {
  const [, file, first, last] = /^([^:]*):(\d+)\.\d+-(\d+)/.exec(span) ?? [];
  const [name, line] = source.split(/[:.]/);
  return file === name && Number(first) <= Number(line) && Number(line) <= Number(last);
}
