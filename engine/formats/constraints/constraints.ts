import { InputError } from '../../support/errors.ts';
import { quoted } from '../../support/text.ts';
import { sdcStatements } from './sdc.ts';
import type { ConstraintStatement } from './statement.ts';

/** A file of constraints. */
export interface Constraints {
  name: string;
  /** The extension of its format, with the dot. */
  format: string;
  text: string;
}

type Meaning = Pick<ConstraintStatement, 'clocks' | 'isForPlacer'>;

const HERTZ: Record<string, number | undefined> = { ghz: 1e3, mhz: 1, khz: 1e-3, hz: 1e-6 };
const SECONDS: Record<string, number | undefined> = { ps: 1e-3, ns: 1, us: 1e3 };

/** Splits a text into statements of words. A statement that has a clock's keyword and no right clock is an error. */
function statementsOf(
  { name, text }: Constraints,
  comments: RegExp,
  pattern: RegExp,
  meaningOf: (keyword: string, words: string[]) => Meaning | string,
): ConstraintStatement[] {
  const code = text.replace(comments, (comment) => (comment[0] === '"' ? comment : comment.replace(/[^\n]/g, ' ')));
  let [line, counted] = [1, 0];
  return Array.from(code.matchAll(pattern), ({ 0: whole, index }) => {
    for (; counted < index; counted++) if (code[counted] === '\n') line++;
    const [keyword, ...words] = Array.from(whole.matchAll(/"([^"]*)"|[^\s;"]+/g), (word) => word[1] ?? word[0]);
    const meaning = meaningOf(keyword, words);
    if (typeof meaning === 'string') throw new InputError(meaning, { file: name, line });
    return { keyword, line, start: index, end: index + whole.length, ...meaning };
  });
}

/** A number and its unit, with or without a blank between them, as MHz. */
function megahertzOf(words: string[], unit: 'mhz' | 'ns'): number | undefined {
  const [, digits, written] =
    /^(\d*\.?\d+(?:e[-+]?\d+)?|\d+\.) ?([a-z]*)(?: |$)/.exec(words.join(' ').toLowerCase()) ?? [];
  const scale = (unit === 'mhz' ? HERTZ : SECONDS)[written || unit] ?? NaN;
  const megahertz = unit === 'mhz' ? Number(digits) * scale : 1000 / (Number(digits) * scale);
  return megahertz > 0 && megahertz < Infinity ? megahertz : undefined;
}

const pcfStatements = (file: Constraints): ConstraintStatement[] =>
  statementsOf(file, /#.*/g, /\S.*/g, (keyword, [net, ...value]) => {
    if (keyword !== 'set_frequency') return { isForPlacer: keyword === 'set_io' };
    const megahertz = megahertzOf(value, 'mhz');
    if (megahertz === undefined) return `expected a net and its frequency in MHz, such as 'set_frequency clk 12.5'`;
    return { clocks: [{ net, megahertz, isPlain: value.length === 1 && Number(value[0]) > 0 }] };
  });

const lpfStatements = (file: Constraints): ConstraintStatement[] =>
  statementsOf(file, /"[^"\n]*"|(#|\/\/).*|\/\*[^]*?\*\//g, /[^\s;][^;]*;?/g, (keyword, words) => {
    const [verb, kind] = [keyword.toUpperCase(), words[0]?.toUpperCase()];
    // Paths from resets and between clocks are not timed anyway.
    if (verb === 'BLOCK') return { isForPlacer: /^(ASYNC|RESET|JTAG)PATHS$/.test(kind) };
    if (verb !== 'FREQUENCY' && verb !== 'PERIOD') return { isForPlacer: /^(LOCATE|IOBUF|SYSCONFIG)$/.test(verb) };
    const [net, ...value] = kind === 'PORT' || kind === 'NET' ? words.slice(1) : ['', ...words];
    const megahertz = megahertzOf(value, verb === 'PERIOD' ? 'ns' : 'mhz');
    if (megahertz === undefined)
      return `${quoted(words.join(' '))} is no clock; write one as 'FREQUENCY PORT "clk" 25 MHZ;'`;
    return {
      clocks: [{ net, megahertz, isPlain: keyword === 'FREQUENCY' && words[0] === kind && value.length === 2 }],
    };
  });

/** This format has no clocks: Gowin's tools take those from an SDC file. */
const cstStatements = (file: Constraints): ConstraintStatement[] =>
  statementsOf(file, /\/\/.*/g, /[^\s;][^;\n]*;?/g, (keyword) => ({
    isForPlacer: /^(IO|INS|CLOCK)_(LOC|PORT)$/.test(keyword),
  }));

const READERS: Record<string, (file: Constraints) => ConstraintStatement[]> = {
  '.pcf': pcfStatements,
  '.lpf': lpfStatements,
  '.cst': cstStatements,
  '.xdc': sdcStatements,
  '.sdc': sdcStatements,
};

/** Undefined unless a file's name shows that it holds constraints. */
export function constraintFormatOf(path: string): string | undefined {
  return Object.keys(READERS).find((extension) => path.toLowerCase().endsWith(extension));
}

export function readConstraints(file: Constraints): ConstraintStatement[] {
  return READERS[file.format](file);
}
