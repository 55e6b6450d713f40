import type { Literal } from '../../../network/aig.ts';
import type { SourceMap, SourceNet } from '../../../network/circuit.ts';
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

/** Says where each net comes from. `literalOf` gives -1 for a net that the circuit does not keep. */
export function sourceMapOf(design: Design, literalOf: (net: Net) => Literal): SourceMap {
  const { module, graph, wires, gates, registers, inputs, hardNets } = design;
  const instances = Object.entries(module.cells ?? {})
    .filter(([, { type }]) => type === '$scopeinfo')
    .map(([key, { attributes = {} }]) => {
      const name = String(attributes.module_hdlname ?? attributes.module ?? '');
      return { path: nameOfKey(key), module: name.replace(/^\$paramod[^\\]*\\/, '').replace(/[$\\].*/, '') };
    });
  const paths = new Set(instances.map(({ path }) => path));
  const nets = [...inputs, ...registers.map(({ state }) => state), ...hardNets, ...gates.keys()].flatMap(
    (net): SourceNet[] => {
      const [literal, cell] = [literalOf(net), graph.cells[net]];
      const facts = wires.isNamed(net) ? wires.facts(net) : undefined;
      const place = cell?.place.line === undefined ? facts?.place : cell.place;
      if (literal <= 1 || (!facts && place?.line === undefined)) return [];
      const instance = (cell && scopeOfCell(cell.name, paths)) ?? facts?.scope ?? '';
      return [{ literal, instance, ...place, ...(facts && { name: facts.name }) }];
    },
  );
  return { nets, instances };
}
