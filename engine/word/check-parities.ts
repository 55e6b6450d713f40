import { type Design, type Patch } from './design.ts';
import { isSameParity, Parities } from './parities.ts';

/**
 * Whether a patch of XORs gives what it replaces. Each output of a removed cell has to come from the same place of a
 * copy of that cell, or be the parity of the same nets as before. `before` has the parities of the design.
 */
export function keepsParities(patch: Patch, design: Design, before: Parities): boolean {
  const isNew = (net: Parameters<Patch['driverOf']>[0]): boolean => design.driverOf(net) === undefined;
  const after = new Parities(
    (net) => (isNew(net) ? patch.driverOf(net) : undefined),
    (net) => before.of(net),
  );
  return patch.removed.every((cell) =>
    cell.connections.Y.every((net, at) => {
      const { type, parameters, connections } = patch.driverOf(net) ?? cell;
      if (type === '$buf') return isSameParity(before.of(net), after.of(connections.A[0]));
      const isSame = (pin: string): boolean =>
        pin === 'Y' || String(connections[pin]) === String(cell.connections[pin]);
      return (
        type === cell.type &&
        parameters === cell.parameters &&
        connections.Y[at] === net &&
        Object.keys(cell.connections).every(isSame)
      );
    }),
  );
}
