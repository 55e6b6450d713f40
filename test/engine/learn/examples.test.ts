import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readExamples } from '../../../engine/learn/read-examples.ts';
import { splitExamples } from '../../../engine/learn/split.ts';
import { vectorBit } from '../../../engine/network/simulate.ts';
import { range } from '../../../engine/support/arrays.ts';
import { examplesOf, sampleRows } from '../../support/examples.ts';

const read = (name, text, options?) => readExamples({ name, bytes: Buffer.from(text) }, options);

function lines({ ports, count, inputs, values, cares }) {
  return range(count).map((row) => {
    const given = ports.inputs.map((_, at) => Number(vectorBit(inputs, at, row)));
    const seen = ports.outputs.map((_, at) => (vectorBit(cares, at, row) ? Number(vectorBit(values, at, row)) : '-'));
    return `${given.join('')} ${seen.join('')}`;
  });
}

describe('readExamples', () => {
  it('keeps repeated and contradicting rows, and says that they contradict', async () => {
    const { examples, warnings } = await read('a.pla', '.i 2\n.o 2\n01 10\n01 10\n01 0-\n11 ~1\n');
    expect(lines(examples)).toEqual(['01 10', '01 10', '01 0-', '11 -1']);
    expect(warnings).toEqual([expect.stringContaining('contradict each other on 1 input pattern')]);
  });

  it('reads a gzipped table whose last column is the label', async () => {
    const { examples } = await read('a.csv.gz', gzipSync('p,q,label\n0,1,1\n1,1,0\n'));
    expect(examples.ports).toMatchObject({ inputs: ['p', 'q'], outputs: ['label'] });
    expect(lines(examples)).toEqual(['01 1', '11 0']);
  });

  it('lets a row with free inputs stand for all its patterns, up to a limit', async () => {
    const { examples } = await read('a.pla', '.i 3\n.o 1\n-1- 1\n000 0\n');
    expect(lines(examples)).toEqual(['010 1', '110 1', '011 1', '111 1', '000 0']);
    await expect(read('a.pla', `.i 40\n.o 1\n${'-'.repeat(40)} 1\n`)).rejects.toThrow(/^a\.pla:3: rows with free/);
  });

  it('matches the columns of a second file by name', async () => {
    const like = (await read('a.csv', 'p,q,,y\n0,1,,1\n1,1,,0\n')).examples;
    expect(lines((await read('b.csv', 'q,p,,y\n0,1,,1\n', { like })).examples)).toEqual(['10 1']);
    expect((await read('b.csv', 'r,s,,y\n0,1,,1\n', { like })).warnings[0]).toContain('by their places');
    await expect(read('b.csv', 'p,,y\n0,,1\n', { like })).rejects.toThrow(/^b\.csv: these examples have 1 input/);
  });

  it('warns of a list of on-rows only, and refuses one with no labels', async () => {
    expect((await read('a.pla', '.i 2\n.o 1\n01 1\n10 1\n')).warnings[0]).toContain('both values');
    await expect(read('a.pla', '.i 2\n.o 1\n01 -\n')).rejects.toThrow('no example gives an output');
    await expect(read('a.pla', '.i 2\n.o 1\n')).rejects.toThrow('no examples');
  });
});

describe('splitExamples', () => {
  const examples = examplesOf(sampleRows(8, 600, (bits) => bits[0]));
  const shares = { valid: 0.2, test: 0.1, seed: 4 };

  it('loses no row, and keeps rows with the same inputs together', () => {
    const parts = Object.values(splitExamples(examples, shares)).map(lines);
    expect(parts.flat().sort()).toEqual(lines(examples).sort());
    expect(parts.reduce((sum, part) => sum + new Set(part).size, 0)).toBe(new Set(parts.flat()).size);
  });

  it('depends on the seed, and its test set not on the validation share', () => {
    const testSet = (changes) => lines(splitExamples(examples, { ...shares, ...changes }).test);
    expect(testSet({ valid: 0 })).toEqual(testSet({}));
    expect(testSet({ seed: 5 })).not.toEqual(testSet({}));
  });

  it('refuses shares that leave nothing to train on', () => {
    expect(() => splitExamples(examples, { ...shares, valid: 0.9 })).toThrow('less than 1 together');
    expect(() => splitExamples(examplesOf([[[0], [1]]]), shares)).toThrow('nothing to train on');
  });
});
