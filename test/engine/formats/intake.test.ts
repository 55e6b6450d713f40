import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../../engine/support/limits.ts';
import { readRows } from '../../../engine/formats/read.ts';
import { writeCircuit } from '../../../engine/formats/write.ts';
import { range } from '../../../engine/support/arrays.ts';
import { InputError } from '../../../engine/support/errors.ts';
import { Random } from '../../../engine/support/random.ts';
import { randomCircuit } from '../../support/circuits.ts';
import { columnsOf, fileOf, read, readColumns, SAMPLES } from '../../support/formats.ts';

const SAVED_AS = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'CRLF and a DOS end mark': (text) => Buffer.from(`${text.replaceAll('\n', '\r\n')}\x1a`),
  'CR alone': (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'no last line end': (text) => Buffer.from(text.trimEnd()),
  'no-break spaces and trailing blanks': (text) => Buffer.from(text.replaceAll(' ', '\u00a0').replaceAll('\n', '  \n')),
  gzip: (text) => gzipSync(text),
};

describe.each(Object.entries(SAMPLES))('%s', (name, sample) => {
  test.each(Object.entries(SAVED_AS))('reads the same with %s', async (_, save) => {
    const { circuit } = await read(name, sample);
    for (const path of [name.toUpperCase().replace('A.', 'a.'), 'a']) {
      const saved = (await read(path, save(sample.replaceAll(' / ', '\n')))).circuit;
      expect([saved.ports, columnsOf(saved)]).toEqual([circuit.ports, columnsOf(circuit)]);
    }
  });
});

test('a name in a code page is refused at its line, until the code page is given', async () => {
  const bytes = Buffer.from('# gr\xf6\xdfer\na,,\xe4\xe0\n0,,1\n1,,0', 'latin1');
  await expect(read('t.csv', bytes)).rejects.toThrow(/^t.csv:2: the name .* --encoding/);
  await expect(readRows({ name: 't.csv', bytes })).rejects.toThrow(/^t.csv:2: the name .* --encoding/);
  await expect(read('t.csv', bytes, { encoding: 'cyrillics' })).rejects.toThrow("unknown encoding 'cyrillics'");
  for (const [saved, encoding, name] of [
    [bytes, 'windows-1251', 'да'],
    [Buffer.from('a,,\x8fo\x97\xcd\n0,,1\n1,,0', 'latin1'), 'shift_jis', '出力'],
    [Buffer.from('a,,é\n0,,1\n1,,0', 'utf16le'), 'utf-16le', 'é'],
    [Buffer.from('\ufeffa,,é\n0,,1\n1,,0'), 'windows-1251', 'é'],
  ]) {
    const { circuit, warnings } = await read('t.csv', saved, { encoding });
    expect([circuit.ports.outputs, warnings]).toEqual([[name], []]);
  }
});

test('a comment in a code page does no harm', async () => {
  const { circuit, warnings } = await read('t.pla', Buffer.from('# gr\xf6\xdfer\n.i 1\n.o 1\n0 1', 'latin1'));
  expect([columnsOf(circuit), warnings]).toEqual([['10'], []]);
});

test.each([
  ['t.pla', '', /^t.pla: the file is empty/],
  ['t.csv', 'PK\x03\x04', /^t.csv: this is an archive/],
  ['t.pla.gz', gzipSync(SAMPLES['a.pla']).subarray(0, 30), /^t.pla.gz: the gzip data is damaged/],
  ['t.txt', 'Dear reader', /^t.txt: neither its name nor its content/],
  ['t.pla', SAMPLES['a.blif'], /looks like blif/],
])('names the cause for a wrong kind of file (%#)', async (name, content, message) => {
  await expect(read(name, content)).rejects.toThrow(message);
});

describe('limits', () => {
  const nested = (levels, copies) =>
    range(levels)
      .map((level) => `.model m${level} / .inputs a / .outputs a / ${`.subckt m${level + 1} a=a / `.repeat(copies)}`)
      .join('') + `.model m${levels} / .inputs a`;

  test.each([
    ['t.aig', 'aig 1000000000 1 0 1 999999999 / 2', /too many AND gates/],
    ['t.aig', 'aig 4000001 1 0 1 4000000 / 2', /shorter than its header/],
    ['t.aig', 'aig 1000000000 1000000000 0 1 0 / 2', /too many inputs/],
    ['t.pla', '.i 1000000000 / .o 1', /^t.pla:1: too many inputs/],
    ['t.bench', `y = LUT 0x1 (${range(40).map((pin) => `p${pin}`)})`, /too many pins/],
    ['t.blif', Buffer.alloc(LIMITS.lineLength + 1, 'a '), /^t.blif:1: too many characters/],
    ['t.blif', nested(40, 2), /too many gates after flattening/],
    ['t.blif', nested(1000, 1), /too many levels/],
  ])('%s is refused before anything is built (%#)', async (name, content, message) => {
    await expect(read(name, content)).rejects.toThrow(message);
  });

  test('unpacking stops at the limit', async () => {
    const megabyte = gzipSync(Buffer.alloc(2 ** 20, '\n'));
    const bomb = Buffer.concat(range(LIMITS.bytes / 2 ** 20 + 1).map(() => megabyte));
    await expect(read('t.pla.gz', bomb)).rejects.toThrow(/limit of 256 MB once unpacked/);
  });

  test('a chain of 30,000 gates in reverse order needs no deep recursion', async () => {
    const gates = range(30_000).map((gate) => `n${gate} = NOT(n${gate + 1})`);
    expect(await readColumns('t.bench', `INPUT(n30000) / OUTPUT(n0) / ${gates.join('\n')}`)).toEqual(['01']);
  });
});

describe('--care', () => {
  const and = 'INPUT(a) / INPUT(b) / OUTPUT(y) / y = AND(a, b)';
  const withCare = (text) => read('t.bench', and, { care: fileOf('care.pla', text) });

  test('names any of the inputs, or else pairs by position and says so', async () => {
    expect(columnsOf((await withCare('.i 1 / .o 1 / .ilb b / 1 1')).circuit)).toEqual(['-0-1']);
    const { circuit, warnings } = await withCare('.i 2 / .o 1 / 1- 1');
    expect([columnsOf(circuit), warnings]).toEqual([['--01'], [expect.stringMatching(/^care.pla: .*by position/)]]);
  });

  test("takes its own don't cares as inputs that can occur", async () => {
    const { circuit, warnings } = await withCare('.i 2 / .o 1 / .ilb a b / .type fr / 11 1 / 00 0');
    expect([columnsOf(circuit), warnings.length]).toEqual([['-001'], 1]);
  });

  test.each([
    ['.i 2 / .o 1 / .ilb a c / 11 1', /^care.pla: .*'c'/],
    ['.i 2 / .o 2 / 11 11', /^care.pla: .*one output/],
    ['.i 2 / .o 1', /^care.pla: .*never 1/],
  ])('refuses %s', async (text, message) => {
    await expect(withCare(text)).rejects.toThrow(message);
  });
});

const SPLICES = ['\n', ' ', '-', '0', '9999999999', '.', '\\', '"', ',', '(', '=', '#', '\0', '\u00e9', '__proto__'];

function mutated(bytes, random) {
  const at = random.below(bytes.length);
  const from = random.below(bytes.length);
  const splices = [
    [],
    [random.below(256)],
    Buffer.from(random.pick(SPLICES)),
    bytes.subarray(from, from + random.below(40)),
  ];
  const dropped = random.pick([0, 1, 1, random.below(20), bytes.length]);
  return Uint8Array.from([...bytes.subarray(0, at), ...random.pick(splices), ...bytes.subarray(at + dropped)]);
}

test.each([...Object.keys(SAMPLES), 'a.aig'])('a damaged %s is read or cleanly refused', async (name) => {
  const sample = name in SAMPLES ? fileOf(name, SAMPLES[name]) : await writeCircuit('aiger', randomCircuit(1));
  const random = new Random(1);
  const outcomes = new Set();
  for (let trial = 0; trial < 1000; trial++) {
    const bytes = range(1 + random.below(3)).reduce((damaged) => mutated(damaged, random), sample.bytes);
    const { circuit, error } = await read(name, bytes).catch((error) => ({ error }));
    outcomes.add(circuit === undefined);
    if (error && !(error instanceof InputError && error.file === name)) throw error;
    if (!circuit) continue;
    const { aig, values, cares, ports } = circuit;
    expect(aig.inputCount).toBe(ports.inputs.length + ports.latches.length);
    expect(values.length).toBe(ports.outputs.length + ports.latches.length + ports.controls.length);
    expect([...values, ...cares].every((literal) => literal >= 0 && literal < 2 * aig.nodeCount)).toBe(true);
  }
  expect(outcomes.size).toBe(2);
});
