import { expect, it } from 'vitest';
import * as api from '../../library/index.ts';

it('exports what it promises and no more', () => {
  expect(Object.keys(api).sort()).toEqual(['InputError', 'mapCircuit', 'readCircuit', 'readDesign']);
});

it('reads, maps and writes', async () => {
  const circuit = await api.readCircuit('gate.pla', '.i 3\n.o 1\n.ilb a b c\n.ob y\n.type fr\n11- 1\n010 0\n100 0\n');
  expect(circuit).toMatchObject({ inputs: ['a', 'b', 'c'], outputs: ['y'] });
  const mapping = await api.mapCircuit(circuit, { fabric: 'lut2' });
  expect(mapping).toMatchObject({ cells: 1, depth: 1, proof: 'proved' });
  expect(new TextDecoder().decode(await mapping.write('blif'))).toContain('.names a b y');
});

it('refuses bad input with its place', async () => {
  const reading = api.readCircuit('bad.pla', '.i 2\n.o 1\n1z 1\n');
  await expect(reading).rejects.toBeInstanceOf(api.InputError);
  await expect(reading).rejects.toMatchObject({ file: 'bad.pla', line: 3 });
});
