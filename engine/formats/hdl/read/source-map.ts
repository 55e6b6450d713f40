import type { Literal } from '../../../network/aig.ts';
import type { SourceMap, SourceNet } from '../../../network/circuit.ts';
import type { Place } from '../../../support/errors.ts';
import { nameOfKey } from '../yosys-json.ts';
import type { Design } from './elaborate.ts';
import type { Net } from './gates.ts';

/** Flattening names an unnamed cell after the instances above it, as in `$flatten\cpu.\alu.$add…`. */
function scopeOfCell(name: string, instances: ReadonlySet<string>): string | undefined {
  const steps = name
    .replace(/^.*?\$flatten/, '')
    .replaceAll('\\', '')
    .split('.');
  return steps.map((_, at) => steps.slice(0, steps.length - at).join('.')).find((path) => instances.has(path));
}

/** An instance, with the lines over which its module is defined. */
interface Scope {
  path: string;
  module: string;
  start: Place;
  lastLine: number;
}

/** The top comes first. */
function scopesOf({ name, module, locate }: Design): Scope[] {
  const scope = (path: string, type: string, source = ''): Scope => {
    const lastLine = Number(/-(\d+)\.\d+$/.exec(source)?.[1] ?? 0);
    return { path, module: type, start: locate(source), lastLine };
  };
  const instances = Object.entries(module.cells ?? {})
    .filter(([, { type }]) => type === '$scopeinfo')
    .map(([key, { attributes = {} }]) => {
      const type = String(attributes.module_hdlname ?? attributes.module ?? '');
      const plain = type.replace(/^\$paramod[^\\]*\\/, '').replace(/[$\\].*/, '');
      return scope(nameOfKey(key), plain, String(attributes.module_src ?? ''));
    });
  return [scope('', name, String(module.attributes?.src ?? '')), ...instances];
}

/**
 * The instance of each gate. A cell that Yosys made after flattening does not name one, so its line tells the module,
 * and among that module's instances its net's name or the logic that it feeds decides.
 */
function instancesOfGates({ graph, wires, gates, registers }: Design, scopes: readonly Scope[]): Map<Net, string> {
  const paths = new Set(scopes.slice(1).map(({ path }) => path));
  const found = new Map(registers.map(({ data, facts }) => [data, facts.scope ?? '']));
  const byLine = new Map<string, string[]>();
  const instancesAt = ({ file, line = 0 }: Place): string[] => {
    const holds = ({ start, lastLine }: Scope): boolean =>
      start.file === file && (start.line ?? 0) <= line && line <= lastLine;
    const instances = byLine.get(`${line} ${file}`) ?? scopes.filter(holds).map(({ path }) => path);
    byLine.set(`${line} ${file}`, instances);
    return instances;
  };
  for (const [net, { inputs }] of [...gates].reverse()) {
    const cell = graph.cells[net];
    const possible = cell?.place.line === undefined ? [] : instancesAt(cell.place);
    const likely = [wires.isNamed(net) ? (wires.facts(net).scope ?? '') : undefined, found.get(net)].filter(
      (path) => path !== undefined,
    );
    const instance =
      (cell && scopeOfCell(cell.name, paths)) ??
      likely.find((path) => possible.includes(path)) ??
      possible[0] ??
      likely[0] ??
      '';
    found.set(net, instance);
    for (const input of inputs) if (!found.has(input)) found.set(input, instance);
  }
  return new Map([...found].filter(([net]) => gates.has(net)));
}

/** Says where each net comes from. `literalOf` gives -1 for a net that the circuit does not keep. */
export function sourceMapOf(design: Design, literalOf: (net: Net) => Literal): SourceMap {
  const { graph, wires, gates, registers, inputs, hardNets } = design;
  const scopes = scopesOf(design);
  const instances = scopes.slice(1).map(({ path, module }) => ({ path, module }));
  const paths = new Set(instances.map(({ path }) => path));
  const ofGate = instancesOfGates(design, scopes);
  const nets = [...inputs, ...registers.map(({ state }) => state), ...hardNets, ...gates.keys()].flatMap(
    (net): SourceNet[] => {
      const [literal, cell] = [literalOf(net), graph.cells[net]];
      const facts = wires.isNamed(net) ? wires.facts(net) : undefined;
      const place = cell?.place.line === undefined ? facts?.place : cell.place;
      if (literal <= 1 || (!facts && place?.line === undefined)) return [];
      const instance = ofGate.get(net) ?? (cell && scopeOfCell(cell.name, paths)) ?? facts?.scope ?? '';
      return [{ literal, instance, ...place, ...(facts && { name: facts.name }) }];
    },
  );
  return { nets, instances };
}
