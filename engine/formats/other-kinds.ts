import { InputError } from '../support/errors.ts';
import type { Format, Source } from './format.ts';
import { formatOfPath } from './formats.ts';

/** Files that lie in a hardware project and are no circuit, each with what to give instead. */
const KINDS: readonly [name: RegExp, advice: string][] = [
  [/\.(pcf|lpf|cst|xdc|sdc)$/, 'this is a file of constraints; `map` and `build` take it beside the sources'],
  [/\.(ucf|qsf|pdc|ccf)$/, 'constraints in this form are not read; give the clocks with --clock, or in an SDC file'],
  [/\.(f|vc|lst)$/, 'this is a list of files; give it with -f'],
  [
    /\.py$/,
    'this is Python; run it, and give the RTLIL that Amaranth writes, or the Verilog that LiteX or Migen writes',
  ],
  [
    /\.(scala|sc|fir|mlir|bsv|hs|spade|veryl|tlv|si|x)$/,
    'this language is not read; give the Verilog that its compiler writes',
  ],
  [
    /\.(c|cc|cpp|h|hpp|rs|s|elf|o)$/,
    "this is software; for a memory's contents, load a hexadecimal file with $readmemh",
  ],
  [/\.(ys|tcl|do|sh|mk|sby)$|(^|[\\/])(gnu)?makefile$/, 'this is a script; give the sources that it names'],
  [
    /\.(xpr|xise|qpf|ldf|rdf|gprj|prj|core|ice|ini|toml|ya?ml)$/,
    "this is another tool's project file; give the sources that it lists",
  ],
  [
    /\.(xci|xcix|bd|dcp|qip|qsys|ipx|sbx|ipc)$/,
    "this describes a vendor's IP block; give the Verilog or VHDL that the vendor's tool makes of it",
  ],
  [/\.(edf|edif|edn|ngc)$/, 'netlists in this form are not read; give the sources, or the netlist as Verilog'],
  [
    /\.(asc|bit|fs|svf|jed|sof|fasm|config)$/,
    'this is a placed design or a bitstream; give its sources, or its JSON netlist',
  ],
  [/\.(vcd|fst|ghw|gtkw|vvp)$/, "this is a simulator's output; give the design's sources"],
  [/\.(lib|lef|def|sdf)$/, "this belongs to a chip's cell library or layout; a fabric is chosen with --fabric"],
  [/\.caremap$/, 'this is a project; open it with `caremap open`, or map in it with `caremap project map`'],
  [/\.caremap-run$/, 'this is a saved run; give it to --reuse, or to `caremap project add`'],
];

/** Refuses a file whose name shows that it is no source, or that it cannot be read together with those of a `format`. */
export function refuseOtherKinds(sources: readonly Source[], format: Format | undefined): void {
  for (const { name } of sources) {
    const own = formatOfPath(name);
    const [, advice] = KINDS.find(([pattern]) => pattern.test(name.toLowerCase().replace(/\.gz$/, ''))) ?? [];
    if (!own && advice !== undefined) throw new InputError(advice, { file: name });
    if (own && !own.severalFiles && format?.severalFiles)
      throw new InputError(
        `${own.summary} cannot be read together with ${format.summary}; convert it to Verilog first`,
        { file: name },
      );
  }
}
