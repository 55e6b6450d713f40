// Nested `if`s test the same conditions again on the way to each variable, with an x on the side that cannot be taken.
import { type Design, Patch } from '../design.ts';
import type { JsonBit, JsonCell } from '../yosys-json.ts';
import { legsOf, MULTIPLEXERS, withLegs } from './slices.ts';

const DEEPEST = 100;

/** Whether all that reads a cell is one leg of one multiplexer. */
function feedsOneLeg({ connections: { Y } }: JsonCell, design: Design): boolean {
  let only: [JsonCell, number] | undefined;
  for (const net of Y) {
    for (const { owner, pin, position } of design.readersOf(net)) {
      if (!owner || !MULTIPLEXERS.has(owner.type) || pin === 'S') return false;
      const leg = pin === 'A' ? 0 : 1 + Math.floor(position / owner.connections.Y.length);
      only ??= [owner, leg];
      if (only[0] !== owner || only[1] !== leg) return false;
    }
  }
  return true;
}

/** Passes by the multiplexers in a tree whose selects are known on the way to its root. */
export function pruneBranches(root: JsonCell, design: Design): Patch | undefined {
  if (!MULTIPLEXERS.has(root.type) || feedsOneLeg(root, design)) return undefined;
  const patch = new Patch(design);
  const known = new Map<JsonBit, boolean>();

  /** Only a multiplexer that serves the tree alone is copied, since the others would have to stay beside their copies. */
  const prunedLeg = (leg: JsonBit[], depth: number): JsonBit[] => {
    const copies = new Map<JsonCell, JsonBit[] | undefined>();
    const owned = new Map<JsonCell, boolean>();
    return leg.map((bit) => {
      for (let [steps, isOwn] = [depth, true]; steps < DEEPEST; steps++) {
        const mux = design.driverOf(bit);
        if (!mux || !MULTIPLEXERS.has(mux.type) || mux === root || design.isFixed(mux) || design.isTwoState(bit)) break;
        if (!owned.has(mux)) owned.set(mux, feedsOneLeg(mux, design));
        isOwn &&= owned.get(mux) === true;
        const { A, B, S, Y } = mux.connections;
        const open = S.filter((select) => known.get(select) !== false);
        if (open.length > 1 || (open.length === 1 && !known.has(open[0]))) {
          if (isOwn && !copies.has(mux)) copies.set(mux, copyOf(mux, steps + 1)?.connections.Y);
          return (isOwn ? copies.get(mux)?.[Y.indexOf(bit)] : undefined) ?? bit;
        }
        patch.context.add(mux);
        bit = open.length === 0 ? A[Y.indexOf(bit)] : B[S.indexOf(open[0]) * Y.length + Y.indexOf(bit)];
      }
      return bit;
    });
  };

  /** Undefined where nothing changes. A copy below the root gives other values than the source's nets, and so has new ones. */
  const copyOf = (mux: JsonCell, depth: number): JsonCell | undefined => {
    const { S, Y } = mux.connections;
    const legs = legsOf(mux);
    const selects = S.map((select) => (known.get(select) === false ? '0' : select));
    const pruned = legs.map((leg, at) => {
      const learned = (at === 0 ? S : [S[at - 1]]).filter((net) => typeof net === 'number' && !known.has(net));
      for (const select of learned) known.set(select, at > 0);
      const bits = selects[at - 1] === '0' ? leg : prunedLeg(leg, depth);
      for (const select of learned) known.delete(select);
      return bits;
    });
    const isSame = (a: JsonBit[], b: JsonBit[]): boolean => a.every((bit, at) => bit === b[at]);
    if (isSame(S, selects) && legs.every((leg, at) => isSame(leg, pruned[at]))) return undefined;
    const copy = withLegs(mux, pruned, mux === root ? Y : design.newNets(Y.length), selects);
    if (mux === root) patch.removed.push(mux);
    else patch.context.add(mux);
    patch.put(mux, copy);
    return copy;
  };
  return copyOf(root, 0) && patch;
}
