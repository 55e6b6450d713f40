import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fabricNamed } from '../../engine/targets/fabrics.ts';
import { writeCircuit, writeNetlist } from '../../engine/formats/write.ts';
import { mapToLuts } from '../../engine/map/map-luts.ts';
import { listedNetwork, withoutDontCares } from '../../engine/network/circuit.ts';
import { range } from '../../engine/support/arrays.ts';
import { randomCircuit } from '../support/circuits.ts';
import { scratchFolder } from '../support/cli.ts';
import { columnsOf, read, SAMPLES } from '../support/formats.ts';

/** Has ABC read a file and write it again. */
async function throughAbc(bytes, from, to, commands = 'strash') {
  const folder = scratchFolder();
  writeFileSync(join(folder, `in.${from}`), bytes);
  execFileSync('berkeley-abc', ['-s', '-q', `read in.${from}; ${commands}; write out.${to}`], { cwd: folder });
  return (await read(`out.${to}`, readFileSync(join(folder, `out.${to}`)))).circuit;
}

test.each([
  ['blif', 'aig'],
  ['aig', 'bench'],
  ['bench', 'blif'],
  ['pla', 'aig'],
])('ABC reads our %s, and we read its %s', async (from, to) => {
  for (const seed of range(4)) {
    const circuit = withoutDontCares(randomCircuit(seed));
    const netlist = mapToLuts(listedNetwork(circuit), { lutSize: 4, goal: 'area' });
    const design = { ports: circuit.ports, netlist, fabric: fabricNamed('lut4') };
    for (const { bytes } of [await writeCircuit(from, circuit), await writeNetlist(from, design)]) {
      expect(columnsOf(await throughAbc(bytes, from, to))).toEqual(columnsOf(circuit));
    }
  }
});

test('ABC keeps our .exdc, and our latches with their initial values', async () => {
  const circuit = randomCircuit(1);
  expect(columnsOf(await throughAbc((await writeCircuit('blif', circuit)).bytes, 'blif', 'blif'))).toEqual(
    columnsOf(circuit),
  );
  const machine = withoutDontCares((await read('a.blif', SAMPLES['a.blif'].replaceAll('é', 'e'))).circuit);
  const back = await throughAbc((await writeCircuit('blif', machine)).bytes, 'blif', 'blif');
  expect([columnsOf(back), back.ports.latches]).toMatchObject([columnsOf(machine), [{ name: 'q', initial: 'one' }]]);
});
