// What the versions of GHDL that distributions still ship are known to synthesise wrongly. Such designs are refused.
import { InputError, type Place } from '../../../support/errors.ts';
import type { SourceFile } from '../../format.ts';
import type { Module, GhdlNet } from './dump.ts';
import { withoutComments } from './units.ts';

const CAUSE =
  'GHDL before version 3 reads this constant as 0, since only its top 32 bits are set; install a newer GHDL';
const LITERAL = /\b(x?)"([\da-f_]+)"|"([01_]+)"/gi;
/** A value that is not all zeros: a `'1'`, a string with another digit, or a number that is no index. */
const NOT_ZERO = /'1'|"0*[1-9a-f]|(?:=>|[(,])\s*[1-9]\d*\s*(?=,|\)\s*[,;)])|\*\*/i;

const isWideZero = (net: GhdlNet | undefined): net is GhdlNet =>
  net?.gate.type === '$const_UB32' && net.gate.parameters[0][1] === '0' && net.width > 32 && net.width % 32 === 0;

/**
 * Before version 3, GHDL overlooks the top 32 bits of a constant whose width is a multiple of 32, if all the others are 0.
 * Only the source tells such a 0 from a true one: a declaration that it is the value of, or a literal of its width.
 */
export function refuseLostConstants(
  modules: readonly Module[],
  files: readonly SourceFile[],
  placeOf: (source?: string) => Place,
): void {
  const gates = modules.flatMap((module) => module.gates);
  const widths = new Set(gates.flatMap(({ outputs: [net] }) => (isWideZero(net) ? [net.width] : [])));
  if (widths.size === 0) return;
  const code = new Map(files.map(({ name, text }) => [name, withoutComments(text)]));
  const refuse = (file: string, index: number): never => {
    throw new InputError(CAUSE, { file, line: code.get(file)?.slice(0, index).split('\n').length });
  };
  for (const [file, text] of code) {
    for (const { 1: isHex, 2: digits = '', 3: bits = digits, index } of text.matchAll(LITERAL)) {
      const [plain, perDigit] = [bits.replaceAll('_', ''), isHex ? 4 : 1];
      if (widths.has(plain.length * perDigit) && /[^0]/.test(plain) && !/[^0]/.test(plain.slice(32 / perDigit)))
        refuse(file, index);
    }
  }
  for (const { type, name, source, inputs } of gates) {
    if (!/^\$(isignal|memory_init)$/.test(type) || !isWideZero(inputs[1].net)) continue;
    const { file = '', line = 1 } = placeOf(source);
    const text = code.get(file) ?? '';
    // A table of constants has no name in the netlist, only the line on which it is read.
    const names = name ? [name.replace(/.*\./, '')] : (text.split('\n')[line - 1]?.match(/\w+/g) ?? []);
    for (const one of names.filter((word) => /^\w+$/.test(word))) {
      const declared = new RegExp(`\\b(?:signal|variable|constant)\\s+${one}\\s*:[^;]*?:=([^;]*;)`, 'i').exec(text);
      if (declared && NOT_ZERO.test(declared[1]) && (name || /^\s*\(/.test(declared[1]))) refuse(file, declared.index);
    }
  }
}

/** Before version 4, GHDL adds a moving slice's offset to its index in the index's own width, where it can overflow. */
export function refuseNarrowIndices(modules: readonly Module[], placeOf: (source?: string) => Place): void {
  for (const { gates } of modules) {
    const selections = new Set(gates.flatMap(({ type, source }) => (/^\$(mux[24]|mem)/.test(type) && source) || []));
    const sum = gates.find(({ type, source = '', inputs, outputs }) => {
      const offset = type === '$add' && selections.has(source) ? inputs[1].net?.gate : undefined;
      return offset?.type.startsWith('$const') && outputs[0].width < 31;
    });
    if (!sum) continue;
    const cause =
      "GHDL before version 4 can let this slice's index overflow; take the slice from a signal that begins at its first place, or install a newer GHDL";
    throw new InputError(cause, placeOf(sum.source));
  }
}
