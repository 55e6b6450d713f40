import type { CellKind, ModuleArea, NetlistView, Origin, Resources } from '../api.ts';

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

/** Tells of each cell and block that counts as something, with where it comes from. */
export function eachResource(
  view: NetlistView,
  visit: (origin: Origin, resource: keyof Resources, count: number) => void,
): void {
  const { types, cellTypes, fanins, faninStarts, blocks, origins, originOf } = view;
  const add = (instance: number, resource: keyof Resources | undefined, count = 1): void =>
    resource && visit(origins[originOf[instance]], resource, count);
  // The carry and the sum of one bit of a chain have the same fan-ins.
  const pinsOf = (cell: number): string => fanins.slice(faninStarts[cell], faninStarts[cell + 1]).join();
  const carries = new Set(cellTypes.flatMap((type, cell) => (types[type].kind === 'carry' ? [pinsOf(cell)] : [])));
  cellTypes.forEach((type, cell) => {
    const { kind } = types[type];
    if (kind !== 'sum' || !carries.has(pinsOf(cell))) add(cell, CELL_RESOURCES[kind]);
  });
  blocks.forEach((block, at) => add(cellTypes.length + at, block.resource, block.carryBits));
}

/** What each instance of the source takes. Every cell counts in exactly one. */
export function moduleAreas(view: NetlistView): ModuleArea[] {
  const { modules, origins, originOf, logicCells } = view;
  const nothing = (): Resources => ({ cells: 0, flipFlops: 0, carries: 0, rams: 0, others: 0 });
  const areas = modules.map((module) => ({ ...module, own: nothing(), total: nothing(), approximate: 0 }));
  eachResource(view, ({ module, approximate }, resource, count) => {
    areas[module].own[resource] += count;
    for (let at = module; at >= 0; at = areas[at].parent) {
      areas[at].total[resource] += count;
      if (approximate && resource === 'cells') areas[at].approximate++;
    }
  });
  const taken = areas.map(() => ({ own: 0, total: 0 }));
  logicCells.forEach((count, instance) => {
    const { module } = origins[originOf[instance]];
    taken[module].own += count;
    for (let at = module; at >= 0; at = areas[at].parent) taken[at].total += count;
  });
  const whole = Math.max(1, taken[0].total);
  return areas.map((area, at) => ({ ...area, share: { own: taken[at].own / whole, total: taken[at].total / whole } }));
}
