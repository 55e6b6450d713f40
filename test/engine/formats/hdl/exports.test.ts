import { describe, expect, test } from 'vitest';
import { readNetlist } from '../../../../engine/formats/read.ts';
import {
  CELL_MODELS,
  exportText,
  fixture,
  mapPlainly,
  readVerilog,
  textSource,
  VENDORS,
  yosysProves,
} from '../../../support/hdl.ts';

const DESIGNS = [
  { file: 'asymmetric.v' },
  { file: 'wide.v' },
  { file: 'registers.v', steps: 5, clocks: true },
  { file: 'hostile.v', steps: 3 },
];

const designs = [];
for (const { file, ...proof } of DESIGNS) {
  const source = fixture(file);
  designs.push({ source, proof, circuit: (await readVerilog(source)).circuit });
}

describe.each([...VENDORS, 'lut2', 'lut6', 'aig'])('%s', (fabric) => {
  test('Yosys proves the Verilog and the JSON equal to their sources', async () => {
    const pairs = [];
    for (const { source, proof, circuit } of designs) {
      const mapped = mapPlainly(circuit, fabric);
      for (const format of ['verilog', 'json'])
        pairs.push({ source, ...proof, netlist: await exportText(format, mapped) });
    }
    expect(await yosysProves(pairs, CELL_MODELS[fabric])).toEqual(pairs.map(() => true));
  });
});
