import type { Circuit } from '../network/circuit.ts';
import { tidyLuts } from '../network/lut-builder.ts';
import { type Netlist, netlistSize } from '../network/netlist.ts';
import { logicInputNames, logicOutputNames } from '../network/ports.ts';
import { graftOf, overlayOf } from '../reuse/graft.ts';
import type { MappingRecord } from '../reuse/record.ts';
import type { RunHost } from './explore.ts';
import { fabricOf, type MapOptions } from './options.ts';
import { PatchSearch } from './patch-search.ts';
import { REUSED } from './reuse.ts';
import type { Run } from './run.ts';

/** Plain logic as the earlier netlist has it, with what an edit has changed mapped anew and no deeper than that was. */
export async function reusedLogic(
  circuit: Circuit,
  earlier: MappingRecord,
  options: MapOptions,
  host: RunHost,
): Promise<{ logic: Netlist; method: string; reused: NonNullable<Run['reused']> }> {
  const { ports } = circuit;
  const fabric = fabricOf(options);
  const tidy = { ...earlier, logic: tidyLuts(earlier.logic) };
  if (tidy.logic.cells.some(({ fanins }) => fanins.length > fabric.lutSize))
    throw new Error('its cells are too wide for this fabric');
  const graft = graftOf(
    circuit,
    overlayOf(
      tidy,
      logicInputNames(ports),
      logicOutputNames(ports).map((name) => [name]),
    ),
  );
  const patch = new PatchSearch(graft, fabric);
  const depth = options.maxDepth ?? (options.objective === 'area' ? netlistSize(patch.whole).depth : 0);
  patch.mapShallowest();
  const found = await patch.search(
    { depth: Math.max(depth, options.maxDepth ? 0 : netlistSize(tidy.logic).depth) },
    options,
    host,
  );
  const [logic] = found.sort((a, b) => a.cells.length - b.cells.length);
  return { logic, method: REUSED, reused: { keptCells: graft.keptCells, isEdited: graft.patch.values.length > 0 } };
}
