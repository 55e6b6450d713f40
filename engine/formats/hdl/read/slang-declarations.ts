// Slang tells where a module is, but not where its wires are, nor the order and signs of its ports. The text does.
import type { YosysFiles } from '../yosys/run-script.ts';
import { type JsonModule, type JsonValues, nameOfKey } from '../../../word/yosys-json.ts';

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|\(\*(?!\s*\))[^]*?\*\)|"(?:[^"\\\n]|\\.)*"|\\\S+|[\w$]+|\S/g;
const SIGNED_TYPES = ['signed', 'byte', 'shortint', 'int', 'longint', 'integer'];
const DIRECTIONS = ['input', 'output', 'inout'];

interface Mention {
  /** Where the name first stands, as a `src` attribute and as a position in the text. */
  src: string;
  order: number;
  /** Whether a declaration of a port makes it signed. */
  signed?: boolean;
  /** Whether it first stands in a signed declaration. */
  startsSigned: boolean;
}

/** The names in the text of the module that begins at a `src` attribute, apart from those within brackets. */
function mentionsIn(source: string, { files }: YosysFiles): Map<string, Mention> {
  const [, file, firstLine] = /(caremap-file-\d+):(\d+)/.exec(source) ?? [];
  const text = (files[file] ?? '')
    .split('\n')
    .slice(Number(firstLine) - 1)
    .join('\n');
  const mentions = new Map<string, Mention>();
  let [line, counted, brackets, isPort, signed] = [Number(firstLine), 0, 0, false, false];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    for (; counted < index; counted++) if (text[counted] === '\n') line++;
    if (token === 'endmodule') break;
    if (token === '[' || token === ']') brackets += token === '[' ? 1 : -1;
    else if (token === ';' || DIRECTIONS.includes(token)) [isPort, signed] = [token !== ';', false];
    else if (token === 'unsigned' || SIGNED_TYPES.includes(token)) signed = token !== 'unsigned';
    else if (brackets === 0) {
      const name = nameOfKey(token);
      const mention = mentions.get(name) ?? { src: `${file}:${line}`, order: index, startsSigned: signed };
      if (isPort) mention.signed ??= signed;
      mentions.set(name, mention);
    }
  }
  return mentions;
}

/** Gives each wire of a flat module its line, and the ports their order and signs. */
export function restoreDeclarations(module: JsonModule, workspace: YosysFiles): void {
  const known = new Map<string, Map<string, Mention>>();
  const mentionOf = ({ hdlname = '' }: JsonValues): Mention | undefined => {
    const path = String(hdlname).split(' ');
    const scope =
      path.length > 1 ? module.cells?.[path.slice(0, -1).join('.')]?.attributes?.module_src : module.attributes?.src;
    const mentions = known.get(String(scope)) ?? mentionsIn(String(scope), workspace);
    known.set(String(scope), mentions);
    return mentions.get(path[path.length - 1].replace(/\[\d+\]$/, ''));
  };
  for (const { attributes = {} } of Object.values(module.netnames ?? {})) {
    const src = attributes.src ?? mentionOf(attributes)?.src;
    if (src !== undefined) attributes.src = src;
  }
  const ports = Object.entries(module.ports).map(([key, port]) => {
    const { order = Number.MAX_SAFE_INTEGER, signed } = mentionOf({ hdlname: nameOfKey(key) }) ?? {};
    return { key, port: signed ? { ...port, signed: 1 } : port, order };
  });
  module.ports = Object.fromEntries(ports.sort((a, b) => a.order - b.order).map(({ key, port }) => [key, port]));
}

/** Slang marks no wire as signed. Undefined where a module's own text does not have the name. */
export function isDeclaredSigned(name: string, module: string, workspace: YosysFiles): boolean | undefined {
  const mention = mentionsIn(module, workspace).get(name);
  return mention?.signed ?? mention?.startsSigned;
}

/** Slang passes over a value for a parameter that the module does not have. */
export function isMentionedIn({ attributes }: JsonModule, name: string, workspace: YosysFiles): boolean {
  return mentionsIn(String(attributes?.src), workspace).has(name);
}
