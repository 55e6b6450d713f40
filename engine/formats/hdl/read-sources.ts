// A design's sources may be Verilog, VHDL and RTLIL in any mix. The last two reach Yosys as RTLIL, before it reads the Verilog.
import type { Circuit } from '../../network/circuit.ts';
import { InputError } from '../../support/errors.ts';
import type { NamedNetlist, ReadContext, FormatReader, SourceFile } from '../format.ts';
import { formatNamed, formatOfPath } from '../formats.ts';
import { sniffFormat } from '../sniff.ts';
import { readVerilogCircuit, readVerilogNetlist } from './read/read-verilog.ts';

/** Modules that need no frontend of Yosys's. */
export interface Elaborated {
  /** The top module, if it is known to be one of them. Its parameters are then set already. */
  top?: string;
  /** Their RTLIL. `nameOf` gives the name by which a `src` attribute has to call a user's file. */
  texts(nameOf: (path: string) => string): string[];
}

export const readCircuitSources: FormatReader<Circuit> = (files, context) =>
  readWith(readVerilogCircuit, files, context);
export const readNetlistSources: FormatReader<NamedNetlist> = (files, context) =>
  readWith(readVerilogNetlist, files, context);

async function readWith<Result>(
  read: FormatReader<Result>,
  files: readonly SourceFile[],
  context: ReadContext,
): Promise<Result> {
  const { options } = context;
  const languageOf = (file: SourceFile): string | undefined =>
    options.format === undefined
      ? (formatOfPath(file.name)?.name ?? sniffFormat(file))
      : formatNamed(options.format).name;
  const [vhdl, rtlil] = ['vhdl', 'rtlil'].map((language) => files.filter((file) => languageOf(file) === language));
  const verilog = files.filter((file) => !vhdl.includes(file) && !rtlil.includes(file));
  if (verilog.length === files.length) return read(files, context);

  const { checkRtlil, elaboratedRtlil } = await import('./read-rtlil.ts');
  const parts = [elaboratedRtlil(rtlil)];
  if (vhdl.length > 0)
    parts.push(await (await import('./vhdl/read-vhdl.ts')).elaborateVhdl(vhdl, [...verilog, ...rtlil], context));
  const top = parts.at(-1)?.top;
  if (top === undefined && verilog.length === 0 && Object.keys(options.parameters ?? {}).length > 0)
    throw new InputError('RTLIL has no parameters left to set; set them in the program that writes it');
  const elaborated: ReadContext['elaborated'] = (add) => {
    const names = new Map<string, string>();
    const nameOf = (path: string): string => names.get(path) ?? (names.set(path, add(path, '')).get(path) as string);
    return parts.flatMap((part) => part.texts(nameOf)).map((text) => add('', text));
  };
  // Slang cannot elaborate a module for a parent that it has not read.
  const reader = top !== undefined || rtlil.length > 0 ? 'yosys' : options.reader;
  const own = top === undefined ? { reader } : { reader, top, parameters: undefined };
  try {
    return await read(verilog, { ...context, options: { ...options, ...own } as ReadContext['options'], elaborated });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error.file === undefined) await checkRtlil(rtlil, options);
    const [, module] = /^module '(.*)' is used with parameters but is not parametric/.exec(error.reason) ?? [];
    if (module === undefined) throw error;
    throw new InputError(
      `an instance sets parameters of '${module}', which is not Verilog; give it a wrapper in its own language that sets them`,
      error,
    );
  }
}
