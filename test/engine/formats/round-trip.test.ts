import { describe, expect, test } from 'vitest';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { readNetlist } from '../../../engine/formats/read.ts';
import { writeCircuit, writeNetlist } from '../../../engine/formats/write.ts';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { Aig, TRUE } from '../../../engine/network/aig.ts';
import { hasDontCares, listedNetwork, withoutDontCares } from '../../../engine/network/circuit.ts';
import { netlistSize } from '../../../engine/network/netlist.ts';
import { range } from '../../../engine/support/arrays.ts';
import { prove } from '../../../engine/verify/prove.ts';
import { verifyNetlist } from '../../../engine/verify/verify-netlist.ts';
import { firstMismatch, plainPorts, randomCircuit } from '../../support/circuits.ts';
import { columnsOf, fileOf, read, SAMPLES } from '../../support/formats.ts';

const KEEPS_DONT_CARES = ['pla', 'blif', 'csv', 'tsv', 'markdown'];
const FORMATS = [...KEEPS_DONT_CARES, 'aiger', 'aag', 'bench'];

/** Without an extension, the format is sniffed too. Only its name tells a page of Markdown from a table with bars. */
const nameFor = (format) => (format === 'markdown' ? 'file.md' : 'file');

async function through(format, circuit) {
  const { bytes, warnings } = await writeCircuit(format, circuit);
  return { ...(await read(nameFor(format), bytes)), losses: warnings };
}

describe.each(FORMATS)('%s', (format) => {
  const keeps = KEEPS_DONT_CARES.includes(format);

  test("keeps a circuit's ports and function, and its don't cares or a warning", async () => {
    for (const seed of range(25)) {
      const circuit = randomCircuit(seed, { inputs: 1 + (seed % 6), outputs: 1 + (seed % 4), gates: 25 });
      const back = await through(format, circuit);
      expect(back.format).toBe(format);
      expect(back.circuit.ports).toMatchObject({ inputs: circuit.ports.inputs, outputs: circuit.ports.outputs });
      expect(columnsOf(back.circuit)).toEqual(columnsOf(keeps ? circuit : withoutDontCares(circuit)));
      expect(back.losses).toHaveLength(Number(!keeps && hasDontCares(circuit)));
    }
  });

  test("keeps a netlist's function, and its cells or a warning", async () => {
    for (const seed of range(10)) {
      const circuit = randomCircuit(seed, { dontCares: false });
      const netlist = mapToLuts(listedNetwork(circuit), { lutSize: 4, goal: 'area' });
      const { bytes, warnings } = await writeNetlist(format, {
        ports: circuit.ports,
        netlist,
        fabric: fabricNamed('lut4'),
      });
      const back = await readNetlist([fileOf('file', bytes)]);
      expect(firstMismatch(circuit, back.netlist)).toBeUndefined();
      if (warnings.length === 0) expect(netlistSize(back.netlist)).toEqual(netlistSize(netlist));
      expect(warnings.length === 0).toBe(format === 'blif' || format === 'bench');
    }
  });

  test('keeps hostile names apart', async () => {
    const circuit = randomCircuit(3, { inputs: 6, outputs: 6, dontCares: false });
    circuit.ports.inputs = ['a b', 'a_b', 'n9', 'x#1', 'back\\', '=1+1'];
    circuit.ports.outputs = ['a b', 'f(x),"y"', 'n10', '1', 'ü;|', 'n10'];
    const back = (await through(format, circuit)).circuit;
    expect(columnsOf(back)).toEqual(columnsOf(circuit));
    expect([back.ports.inputs[1], back.ports.outputs[2]]).toEqual(['a_b', 'n10']);
  });
});

test.each(['pla', 'csv'])('%s holds a circuit too wide for a truth table', async (format) => {
  const aig = new Aig(24);
  const pairs = range(12).map((pair) => aig.and(aig.input(2 * pair), aig.input(2 * pair + 1) ^ (pair & 1)));
  const value = aig.mux(aig.input(3), aig.andAll(pairs.slice(2)), aig.xor(pairs[0], pairs[5]));
  const care = aig.or(pairs[7], aig.and(pairs[2] ^ 1, pairs[3] ^ 1));
  const { circuit } = await through(format, { aig, values: [value], cares: [care], ports: plainPorts(24, 1) });
  const written = { aig: circuit.aig, outputs: [circuit.values[0], circuit.cares[0]] };
  expect(await prove({ aig, values: [value, care], cares: [care, TRUE] }, written)).toEqual({ status: 'proved' });
});

test('a wide PLA keeps its rows', async () => {
  const rows = [`${'01'.repeat(40)} 1-`, `${'1-'.repeat(40)} 01`];
  const { circuit } = await read('t.pla', `.i 80 / .o 2 / .type fr / ${rows.join('\n')}`);
  expect(new TextDecoder().decode((await writeCircuit('pla', circuit)).bytes)).toContain(
    `.type fr\n.p 2\n${rows.join('\n')}\n`,
  );
});

describe('latches', () => {
  test('BLIF keeps their names, clocks and initial values', async () => {
    const { circuit } = await read('a.blif', SAMPLES['a.blif']);
    const back = (await through('blif', circuit)).circuit;
    expect([back.ports, columnsOf(back)]).toEqual([circuit.ports, columnsOf(circuit)]);
  });

  test.each(['blif', 'aiger', 'aag', 'bench'])(
    '%s folds an enable and a synchronous reset into logic',
    async (format) => {
      const aig = new Aig(4);
      const latch = {
        name: 'q',
        initial: 'unknown',
        enable: { net: 'x1', activeHigh: false },
        reset: { net: 'x2', activeHigh: true, value: true, asynchronous: false },
      };
      const circuit = { aig, values: [aig.input(0)], cares: [TRUE], ports: { ...plainPorts(3, 0), latches: [latch] } };
      const back = (await through(format, circuit)).circuit;
      expect(columnsOf(back)).toEqual(['0011011111110111']);
      expect(
        (await verifyNetlist(circuit, await readNetlist([fileOf('f', (await writeCircuit(format, circuit)).bytes)])))
          .status,
      ).toBe('proved');
      latch.reset.asynchronous = true;
      await expect(writeCircuit(format, circuit)).rejects.toThrow(/asynchronous reset of 'q'/);
    },
  );
});
