import { z } from 'zod';
import { fabricNamed } from '../../../targets/fabrics.ts';
import { jsonError } from '../../fabric/parse-fabric.ts';
import { type Circuit, fullySpecified } from '../../../network/circuit.ts';
import { netlistToAig } from '../../../network/convert.ts';
import { type Inference, TRISTATE } from '../../../network/ports.ts';
import { InputError, type Place } from '../../../support/errors.ts';
import type { NamedNetlist, ReadContext, SourceFile } from '../../format.ts';
import { quoted } from '../../../support/text.ts';
import { TARGETS } from '../../../targets/targets.ts';
import { printedDesign, repairJson, runScript, YosysFiles } from '../yosys/run-script.ts';
import { isSet, type JsonCell, type JsonDesign, jsonKey, nameOfKey } from '../../../word/yosys-json.ts';
import { cleanUpAndMatch } from './clean-up-and-match.ts';
import { isRemark } from './connect.ts';
import { elaborate } from './elaborate.ts';
import type { FlatModule } from './elaboration.ts';
import { LOGIC_CELLS } from '../../../word/gates/logic-cells.ts';
import { loweringScript, scriptName } from './lowering.ts';
import { isRegisterType } from '../../../word/gates/register-cells.ts';
import { circuitWithChoices } from './other-words.ts';
import { toNetlist } from './to-netlist.ts';

export async function readJsonCircuit([file]: readonly SourceFile[], context: ReadContext): Promise<Circuit> {
  const design = await readDesign(file, context);
  if (design.hardCells !== 'netlist') return circuitWithChoices(design, context.warn);
  const { ports, netlist } = toNetlist(await elaborate(design, context.warn), context.warn);
  return { ...fullySpecified(netlistToAig(netlist)), ports, given: netlist };
}

export async function readJsonNetlist([file]: readonly SourceFile[], context: ReadContext): Promise<NamedNetlist> {
  return toNetlist(await elaborate(await readDesign(file, context), context.warn), context.warn);
}

/** As a map, since a record's check would pass over a wire that is named `__proto__`. */
function byName(entry: z.ZodType): z.ZodType {
  const asMap = (given: unknown): unknown =>
    typeof given === 'object' && given !== null && !Array.isArray(given) ? new Map(Object.entries(given)) : given;
  return z.preprocess(asMap, z.map(z.string(), entry, 'expected an object'));
}

function designSchema(): z.ZodType {
  const values = byName(z.union([z.string(), z.number()])).optional();
  const bits = z.array(z.union([z.int().min(0), z.literal(['0', '1', 'x', 'z'])], 'not a net number or a constant'));
  const wire = z.object({ bits, offset: z.int32().optional(), attributes: values });
  const port = wire.extend({ direction: z.enum(['input', 'output', 'inout']) });
  const cell = z.object({
    type: z.string(),
    parameters: values,
    attributes: values,
    port_directions: byName(z.string()).optional(),
    connections: byName(bits),
  });
  const module = z.object({
    attributes: values,
    ports: byName(port),
    cells: byName(cell).optional(),
    memories: byName(z.object({ attributes: values })).optional(),
    netnames: byName(wire).optional(),
  });
  return z.object({ modules: byName(module) });
}

function parseDesign({ text }: SourceFile): JsonDesign {
  let design: unknown;
  try {
    design = JSON.parse(repairJson(text));
  } catch (error) {
    throw jsonError(error, text);
  }
  const [issue] = designSchema().safeParse(design).error?.issues ?? [];
  if (!issue) return design as JsonDesign;
  throw new InputError(`not a Yosys netlist: at ${quoted(issue.path.map(String).join('.'))}: ${issue.message}`);
}

/** The modules that have logic. The others stand for a vendor's primitives. */
function ownModules({ modules }: JsonDesign): string[] {
  return Object.keys(modules).filter((key) => {
    const { blackbox, whitebox } = modules[key].attributes ?? {};
    return !isSet(blackbox) && !isSet(whitebox);
  });
}

function topKey(design: JsonDesign, wanted: string | undefined): string {
  const own = ownModules(design);
  if (wanted !== undefined) {
    if (own.includes(jsonKey(wanted))) return jsonKey(wanted);
    throw new InputError(`there is no module ${quoted(wanted)}`);
  }
  const used = new Set(own.flatMap((key) => Object.values(design.modules[key].cells ?? {}).map(({ type }) => type)));
  const marked = own.filter((key) => isSet(design.modules[key].attributes?.top));
  const tops = marked.length > 0 ? marked : own.filter((key) => !used.has(key));
  if (tops.length === 1) return tops[0];
  if (tops.length === 0) throw new InputError('there is no top module');
  throw new InputError(`both ${quoted(tops[0])} and ${quoted(tops[1])} could be the top module; give --top`);
}

/** A `src` attribute names the Verilog that the netlist was made from. */
function sourcePlace(source: string): Place {
  const [, file, line] = /^([^|]+?):(\d+)/.exec(source) ?? [];
  return file === undefined ? {} : { file, line: Number(line) };
}

/** Whether a design is made of primitives alone, among them a LUT or a flip-flop of the family. */
function isSynthesized(design: JsonDesign, { family }: Inference): boolean {
  const { luts = [], flipFlops = [] } = fabricNamed(family);
  const cells = ownModules(design).flatMap((key) => Object.values(design.modules[key].cells ?? {}));
  const isOwn = ({ type, connections }: JsonCell): boolean =>
    [...luts, ...flipFlops].some(({ name, output }) => name === type && output in connections);
  const isPrimitive = ({ type }: JsonCell): boolean =>
    !type.startsWith('$') || type === TRISTATE || isRemark(type) || Object.hasOwn(design.modules, type);
  return cells.every(isPrimitive) && cells.some(isOwn);
}

async function readDesign(file: SourceFile, { options, warn }: ReadContext): Promise<FlatModule> {
  let design = parseDesign(file);
  const key = topKey(design, options.top);
  const { inference } = options;
  const hardCells = options.hardCells ?? (inference && (isSynthesized(design, inference) ? 'netlist' : 'source'));
  const own = new Set(ownModules(design));
  const needsYosys = Object.values(design.modules[key].cells ?? {}).some(
    ({ type }) =>
      own.has(type) || (type.startsWith('$') && !LOGIC_CELLS.has(type) && !isRegisterType(type) && !isRemark(type)),
  );
  if (needsYosys || hardCells === 'source') {
    const infers = hardCells === 'source' ? inference : undefined;
    const workspace = new YosysFiles({ signal: options.signal, seconds: options.readSeconds });
    const script = [
      `read_json ${workspace.add(file.name, file.text)}`,
      ...(infers ? [`read_verilog -lib -nowb -nooverwrite ${TARGETS[infers.family].yosys.library}`] : []),
      `hierarchy -top ${scriptName(nameOfKey(key))}`,
    ];
    design = printedDesign(
      await runScript([...script, ...loweringScript(infers, workspace, file.text, true)], workspace, warn),
    );
    if (infers) await cleanUpAndMatch(design, key, infers, workspace, warn);
  }
  const { modules } = design;
  return {
    name: nameOfKey(key),
    module: modules[key],
    declarations: modules,
    locate: sourcePlace,
    inference,
    hardCells,
  };
}
