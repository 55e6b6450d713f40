import { range } from '../../support/arrays.ts';
import type { BlifModel } from './model.ts';

/** The input pins, the cubes over them, and the value that the output Y has on those cubes. */
type Gate = [pins: string, cubes: string[], value: boolean];

function multiplexer(selects: string): Gate {
  const ways = 2 ** selects.length;
  const cubes = range(ways).map(
    (way) => '1'.padStart(way + 1, '-').padEnd(ways, '-') + [...selects].map((_, bit) => (way >> bit) & 1).join(''),
  );
  return ['ABCDEFGHIJKLMNOP'.slice(0, ways) + selects, cubes, true];
}

const GATES = new Map<string, () => Gate>([
  ['$_BUF_', () => ['A', ['1'], true]],
  ['$_NOT_', () => ['A', ['0'], true]],
  ['$_AND_', () => ['AB', ['11'], true]],
  ['$_NAND_', () => ['AB', ['11'], false]],
  ['$_OR_', () => ['AB', ['00'], false]],
  ['$_NOR_', () => ['AB', ['00'], true]],
  ['$_XOR_', () => ['AB', ['01', '10'], true]],
  ['$_XNOR_', () => ['AB', ['01', '10'], false]],
  ['$_ANDNOT_', () => ['AB', ['10'], true]],
  ['$_ORNOT_', () => ['AB', ['01'], false]],
  ['$_AOI3_', () => ['ABC', ['11-', '--1'], false]],
  ['$_OAI3_', () => ['ABC', ['00-', '--0'], true]],
  ['$_AOI4_', () => ['ABCD', ['11--', '--11'], false]],
  ['$_OAI4_', () => ['ABCD', ['00--', '--00'], true]],
  ['$_NMUX_', () => ['ABS', ['1-0', '-11'], false]],
  ['$_MUX_', () => multiplexer('S')],
  ['$_MUX4_', () => multiplexer('ST')],
  ['$_MUX8_', () => multiplexer('STU')],
  ['$_MUX16_', () => multiplexer('STUV')],
]);

/** The model of one of Yosys's own gates, which its files use without defining them. `line` is where one is used. */
export function yosysGateModel(name: string, line: number): BlifModel | undefined {
  const gate = GATES.get(name)?.();
  if (!gate) return undefined;
  const [pins, cubes, value] = gate;
  return {
    name,
    line,
    blackbox: false,
    clocks: [],
    latches: [],
    instances: [],
    inputs: [...pins].map((pin) => ({ name: pin, line })),
    outputs: [{ name: 'Y', line }],
    gates: [{ output: 'Y', fanins: [...pins], logic: { kind: 'cover', cubes, value }, line }],
  };
}
