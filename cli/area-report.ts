import type { MappedDesign } from '../engine/formats/format.ts';
import type { Circuit } from '../engine/network/circuit.ts';
import type { ModuleArea } from '../workbench/api.ts';
import { annotationsOf } from '../workbench/views/annotations.ts';
import { moduleAreas } from '../workbench/views/area.ts';
import { viewOf } from '../workbench/views/netlist-view.ts';
import { percent } from './output.ts';

const HEADS = { lut: 'LUTs', mux: 'multiplexers', and: 'AND gates' };

/** What each instance takes, as the workbench's Area view has it. */
export function areaReport(
  circuit: Circuit,
  design: MappedDesign,
): { modules: ModuleArea[]; table: (string | number)[][] } {
  const { origins, netNames = [] } = design;
  const modules = moduleAreas(
    viewOf(design, origins ? { ...origins, netNames: [...netNames] } : annotationsOf(circuit, design)),
  );
  return { modules, table: areaTable(modules, design) };
}

/** A row for each instance with all that is in it. Under one that has others in it, a row gives its own logic. */
function areaTable(areas: readonly ModuleArea[], { fabric }: MappedDesign): (string | number)[][] {
  const depths: number[] = [];
  const rows = areas.flatMap(({ path, module, parent, own, total, share }, at) => {
    const indent = '  '.repeat((depths[at] = parent < 0 ? 0 : depths[parent] + 1));
    const name = parent < 0 ? module : path.slice(areas[parent].path.length).replace(/^\./, '');
    const figures = ({ cells, flipFlops, carries, rams, others }: ModuleArea['own']): number[] => [
      cells,
      flipFlops,
      carries,
      rams,
      others,
    ];
    const whole = [indent + name, module, percent(share.total), ...figures(total)];
    if (!areas.some((other) => other.parent === at)) return [whole];
    return [whole, [`${indent}  (own logic)`, '', percent(share.own), ...figures(own)]];
  });
  const head = ['instance', 'module', 'share', HEADS[fabric.cell], 'flip-flops', 'carries', 'RAMs', 'other cells'];
  return [head, ...rows].map((row) => row.filter((_, column) => column < 4 || rows[0][column] !== 0));
}
