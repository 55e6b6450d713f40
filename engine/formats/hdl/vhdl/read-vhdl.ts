import { InputError } from '../../../support/errors.ts';
import { quoted } from '../../../support/text.ts';
import type { ReadContext, SourceFile } from '../../format.ts';
import type { Elaborated } from '../read-sources.ts';
import type { Module } from './dump.ts';
import { Ghdl } from './ghdl.ts';
import { refuseLostConstants, refuseNarrowIndices } from './old-versions.ts';
import { type Surroundings, toRtlil } from './to-rtlil.ts';
import { type Entity, staysAtEdge, Units, withoutComments } from './units.ts';

const VERILOG_COMMENTS = /\/\/.*|\/\*[^]*?\*\//g;
const VERILOG_INSTANCE = /(?<!\bmodule\s+)\b(\w+)\b(?=\s*#|\s+\w+\s*[([])/g;
const RTLIL_INSTANCE = /^\s*cell \\(\w+)/gm;

/** Has GHDL elaborate the top entity, if the top is one, and each entity that the `others` instantiate. */
export async function elaborateVhdl(
  files: readonly SourceFile[],
  others: readonly SourceFile[],
  context: ReadContext,
): Promise<Elaborated> {
  const { options, warn } = context;
  const units = new Units(files);
  const instances = others.flatMap(({ text }) => [
    ...text.replace(VERILOG_COMMENTS, '').matchAll(VERILOG_INSTANCE),
    ...text.matchAll(RTLIL_INSTANCE),
  ]);
  const used = new Set(instances.flatMap(([, name]) => units.entities.get(name.toLowerCase()) ?? []));
  const roots = units.roots().filter((entity) => !used.has(entity));
  const likely = options.top === undefined ? roots.at(0) : units.entities.get(options.top.toLowerCase());
  // Where modules instantiate entities, Yosys has to find the top among both.
  const top = options.top !== undefined || used.size === 0 ? likely : undefined;
  if (!top && others.length === 0) {
    throw new InputError(
      options.top === undefined ? 'there is no entity with ports' : `there is no entity ${quoted(options.top)}`,
    );
  }
  if (top && options.top === undefined && roots.length > 1)
    warn(`read the entity ${quoted(top.name)}, which does not use ${quoted(roots[1].name)}; --top picks another`);

  options.onReadProgress?.(0, 'running GHDL');
  const ghdl = new Ghdl(files, units, context);
  const version = await ghdl.majorVersion();
  const modules = new Map<string, Module>();
  const tops = new Map<Module, Entity>();
  for (const entity of new Set([...(likely ? [likely] : []), ...used])) {
    const found = await ghdl.synthesize(entity, (entity === top && options.parameters) || {}, version);
    if (version < 3) refuseLostConstants(found, files, (source) => ghdl.placeOf(source));
    if (version < 4) refuseNarrowIndices(found, (source) => ghdl.placeOf(source));
    found[0].name = entity.name;
    tops.set(found[0], entity);
    for (const module of found) if (!modules.get(module.name)?.self) modules.set(module.name, module);
  }

  const code = files.map(({ text }) => withoutComments(text)).join('\n');
  const isInout: Surroundings['isInout'] = (component, port) => {
    const [, ports = ''] =
      new RegExp(`\\bcomponent\\s+${component.replace(/\W/g, '.')}\\b([^]*?)\\bend\\b`, 'i').exec(code) ?? [];
    return new RegExp(`\\b${port.replace(/\W/g, '.')}\\b[\\w\\s,]*:\\s*inout\\b`, 'i').test(ports);
  };
  const isAtSameEdge: Surroundings['isAtSameEdge'] = (...sources) => {
    const [write, read] = sources.map((source) => ghdl.placeOf(source));
    const text = withoutComments(files.find(({ name }) => name === write.file)?.text ?? '');
    const [from, to] = [write, read].map(({ line }) => text.split('\n', line).join('\n').length);
    if (write.file === undefined || write.file !== read.file)
      throw new InputError(
        'it cannot be told whether this read of a memory sees the write before it; put both in one file',
        read,
      );
    return staysAtEdge(text, from, Math.max(from, to));
  };
  return {
    top: top?.name,
    texts(nameOf) {
      const sourceOf = (source: string): string => {
        const { file, line, column } = ghdl.placeOf(source);
        return file === undefined ? '' : `${nameOf(file)}:${line}.${column}`;
      };
      const surroundings: Surroundings = {
        modules,
        sourceOf,
        isInout,
        isAtSameEdge,
        placeOf: (source) => ghdl.placeOf(source),
      };
      const own = [...modules.values()].filter(({ self }) => self);
      return [own.map((module) => toRtlil(module, surroundings, tops.get(module))).join('')];
    },
  };
}
