import { lineCounter, Tokens } from './tokens.ts';

const TWO_STATE_TYPES = ['bit', 'byte', 'shortint', 'int', 'longint'];
const NAME = /^[A-Za-z_\\]/;

/** The variables of one module whose type has no x, such as `bit` and `int`. */
export interface TwoStateScope {
  file: string;
  lastLine: number;
  names: Set<string>;
}

/** Neither frontend tells two-state variables from the others, so they are found in the text of each file. */
export function twoStateScopes(files: ReadonlyMap<string, string>): TwoStateScope[] {
  if (![...files.values()].some((code) => /\b(bit|byte|(short|long)?int|enum)\b/.test(code))) return [];
  const sources = [...files].map(([file, code]) => ({ file, lineAt: lineCounter(code), tokens: new Tokens(code) }));
  const types = twoStateTypes(sources.map(({ tokens }) => tokens));
  const scopes: TwoStateScope[] = [];
  for (const { file, lineAt, tokens } of sources) {
    let names = new Set<string>();
    for (let index = 0; index < tokens.length; index++) {
      const { text, at } = tokens.list[index];
      if (text === 'module') names = new Set();
      else if (text === 'endmodule') scopes.push({ file, lastLine: lineAt(at), names });
      // The names in these would be taken for the module's own.
      else if (text === 'for') index = tokens.after(index + 1) - 1;
      else if (text === 'typedef') index = tokens.find(index, ';');
      else if (text === 'function' || text === 'task') index = tokens.find(index, `end${text}`, 'endmodule') - 1;
      else for (const name of declaredNames(tokens, typeEnd(tokens, index, types))) names.add(name.replace(/^\\/, ''));
    }
  }
  return scopes;
}

/** Scopes are not told apart, so a name counts only if each of its typedefs does. */
function twoStateTypes(sources: readonly Tokens[]): Set<string> {
  const definitions = new Map<string, [Tokens, number][]>();
  for (const tokens of sources) {
    tokens.list.forEach(({ text }, index) => {
      if (text !== 'typedef') return;
      let name = '';
      for (let at = index, end = tokens.find(index, ';'); at < end; at = tokens.after(at))
        if (NAME.test(tokens.text(at))) name = tokens.text(at);
      const start = tokens.text(index + 2) === ':' ? index + 4 : index + 1;
      definitions.set(name, [...(definitions.get(name) ?? []), [tokens, start]]);
    });
  }
  const types = new Set(TWO_STATE_TYPES);
  for (let known = 0; known < types.size;) {
    known = types.size;
    for (const [name, places] of definitions)
      if (places.every(([tokens, index]) => typeEnd(tokens, index, types) !== undefined)) types.add(name);
  }
  return types;
}

/** The index after a two-state type, if one starts here. */
function typeEnd(tokens: Tokens, index: number, types: ReadonlySet<string>): number | undefined {
  const word = tokens.text(index);
  let end = index + 1;
  if (word === 'enum' || word === 'struct' || word === 'union') {
    const open = tokens.find(index, '{', ';');
    if (tokens.text(open) !== '{') return undefined;
    end = tokens.after(open);
    // An enumeration without a type is an int.
    const parts = word === 'enum' && open > index + 1 ? [index + 1] : [];
    if (word !== 'enum') for (let at = open + 1; at < end - 1; at = tokens.find(at, ';') + 1) parts.push(at);
    if (parts.some((at) => typeEnd(tokens, at, types) === undefined)) return undefined;
  } else if (!types.has(word)) return undefined;
  while (['signed', 'unsigned', '['].includes(tokens.text(end))) end = tokens.after(end);
  return end;
}

/** The names in a list such as `a, b [4], c = 1`. */
function declaredNames(tokens: Tokens, start: number | undefined): string[] {
  const names: string[] = [];
  for (let index = start; index !== undefined && NAME.test(tokens.text(index));) {
    let next = index + 1;
    while (tokens.text(next) === '[') next = tokens.after(next);
    if (![',', ';', '=', ')'].includes(tokens.text(next))) break;
    names.push(tokens.text(index));
    next = tokens.find(next, ',', ';', ')');
    index = tokens.text(next) === ',' ? next + 1 : undefined;
  }
  return names;
}
