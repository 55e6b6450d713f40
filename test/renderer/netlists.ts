import fc from 'fast-check';
import type { CellKind, NetlistView } from '../../workbench/api.ts';

interface TestCell {
  fanins: number[];
  table: bigint;
  kind?: CellKind;
}

const KINDS: CellKind[] = ['lut', 'and', 'mux'];

export function viewOf(inputCount: number, cells: TestCell[], outputSignals: number[]): NetlistView {
  const levels = new Array(inputCount).fill(0);
  const faninStarts = [0];
  for (const { fanins } of cells) {
    levels.push(1 + Math.max(...fanins.map((fanin) => levels[fanin])));
    faninStarts.push(faninStarts[faninStarts.length - 1] + fanins.length);
  }
  return {
    name: 'test',
    inputs: Array.from({ length: inputCount }, (_, input) => `in${input}`),
    outputs: outputSignals.map((_, output) => `out${output}`),
    portInputCount: inputCount,
    portOutputCount: outputSignals.length,
    outputSignals,
    types: KINDS.map((kind) => ({ kind, name: kind, pins: [], outputPin: 'O' })),
    cellTypes: cells.map(({ kind = 'lut' }) => KINDS.indexOf(kind)),
    faninStarts,
    fanins: cells.flatMap(({ fanins }) => fanins),
    tables: cells.map(({ table }) => table.toString(16)),
    levels,
    blocks: [],
    netNames: [],
    writtenNames: [],
    instanceNames: [],
    modules: [{ path: '', module: 'test', parent: -1 }],
    places: [],
    origins: [],
    originOf: [],
    ascending: [],
    logicCells: [],
  };
}

export function chain(length: number): NetlistView {
  const cells = Array.from({ length }, (_, cell) => ({ fanins: [cell + 1, 0], table: 0b0110n }));
  return viewOf(2, cells, [length + 1]);
}

const picks = (maxLength: number) => fc.array(fc.nat(), { minLength: 1, maxLength });

export const netlists = fc
  .tuple(
    fc.integer({ min: 1, max: 5 }),
    fc.array(fc.tuple(picks(6), fc.bigInt(0n, 2n ** 64n - 1n)), { maxLength: 25 }),
    picks(4),
  )
  .map(([inputCount, drawn, outputs]) => {
    const cells = drawn.map(([fanins, bits], cell) => ({
      fanins: fanins.map((pick) => pick % (inputCount + cell)),
      table: BigInt.asUintN(1 << fanins.length, bits),
    }));
    return {
      cells,
      view: viewOf(
        inputCount,
        cells,
        outputs.map((pick) => pick % (inputCount + cells.length)),
      ),
    };
  });
