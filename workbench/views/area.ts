import type { Block, CellKind, ModuleArea, NetlistView, Resources } from '../api.ts';

/** The names that the four families give their memories. */
const RAM = /RAM|ROM|^(DP16KD|PDPW16KD|TRELLIS_DPR16X4|(SP|SDP|DP)(X9)?B?)$/;

const CELL_RESOURCES: Partial<Record<CellKind, keyof Resources>> = {
  lut: 'cells',
  and: 'cells',
  mux: 'cells',
  carry: 'carries',
  sum: 'carries',
};

export function isCounted(kind: CellKind): boolean {
  return CELL_RESOURCES[kind] === 'cells';
}

/** Another tool's netlist has its flip-flops among the hard cells. */
export function isFlipFlop({ kind, type }: Block): boolean {
  return kind === 'latch' || /^(SB_DFF|TRELLIS_FF|FD[CPRS]E|DFF)/.test(type);
}

function resourceOf(block: Block): keyof Resources | undefined {
  const { type } = block;
  if (isFlipFlop(block)) return 'flipFlops';
  // Yosys's own names stand for a kept wire or a tri-state driver, which take no cell.
  if (type.startsWith('$')) return undefined;
  // Another tool's carries are hard cells too, and so are the LUTs that belong to them.
  if (/^(SB_)?LUT\d$/.test(type)) return 'cells';
  if (/^(SB_CARRY|CARRY4|CCU2C|ALU)$/.test(type)) return 'carries';
  return RAM.test(type) ? 'rams' : 'others';
}

/** What each instance of the source takes. Every cell counts in exactly one. */
export function moduleAreas(view: NetlistView): ModuleArea[] {
  const { modules, types, cellTypes, fanins, faninStarts, blocks, origins, originOf, carriesTakeLuts } = view;
  const nothing = (): Resources => ({ cells: 0, flipFlops: 0, carries: 0, rams: 0, others: 0 });
  const areas = modules.map((module) => ({ ...module, own: nothing(), total: nothing(), approximate: 0 }));
  const add = (instance: number, resource: keyof Resources | undefined, count = 1): void => {
    if (resource === undefined) return;
    const { module, approximate } = origins[originOf[instance]];
    areas[module].own[resource] += count;
    for (let at = module; at >= 0; at = areas[at].parent) {
      areas[at].total[resource] += count;
      if (approximate && resource === 'cells') areas[at].approximate++;
    }
  };
  // The carry and the sum of one bit of a chain have the same fan-ins.
  const pinsOf = (cell: number): string => fanins.slice(faninStarts[cell], faninStarts[cell + 1]).join();
  const carries = new Set(cellTypes.flatMap((type, cell) => (types[type].kind === 'carry' ? [pinsOf(cell)] : [])));
  cellTypes.forEach((type, cell) => {
    const { kind } = types[type];
    if (kind !== 'sum' || !carries.has(pinsOf(cell))) add(cell, CELL_RESOURCES[kind]);
  });
  blocks.forEach((block, at) => add(cellTypes.length + at, resourceOf(block), block.carryBits));
  const placesOf = ({ cells, carries }: Resources): number => cells + (carriesTakeLuts ? carries : 0);
  const shareOf = (used: Resources): number => placesOf(used) / Math.max(1, placesOf(areas[0].total));
  return areas.map((area) => ({ ...area, share: { own: shareOf(area.own), total: shareOf(area.total) } }));
}
