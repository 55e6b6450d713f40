import { describe, expect, test } from 'vitest';
import { readNetlist } from '../../../engine/formats/read.ts';
import { verifyNetlist } from '../../../engine/verify/verify-netlist.ts';
import { firstMismatch } from '../../support/circuits.ts';
import { fileOf, read } from '../../support/formats.ts';

async function verify(specification, netlist, edit = () => {}) {
  const { circuit } = await read('spec', specification);
  const other = await readNetlist([fileOf('netlist', netlist)]);
  edit(circuit.ports.latches[0], other.ports.latches[0]);
  return { circuit, ...(await verifyNetlist(circuit, other)) };
}

describe('ports', () => {
  const spec = '.inputs a[0] b unused / .outputs y z / .names a[0] b y / 10 1 / .conn b z';

  test.each([
    ['in another order', '.inputs unused b a[0] / .outputs z y / .names a[0] b y / 10 1 / .conn b z', 'name'],
    ['respelled', '.inputs B a_0_ unused / .outputs Z Y / .names a_0_ B Y / 10 1 / .conn B Z', 'name'],
    ['without an unused input', '.inputs b a[0] / .outputs y z / .names a[0] b y / 10 1 / .conn b z', 'name'],
    ['with other names', '.inputs p q r / .outputs s t / .names p q s / 10 1 / .conn q t', 'position'],
  ])('pair %s', async (_, netlist, by) => {
    const { status, pairing, design, circuit } = await verify(spec, netlist);
    expect([status, pairing.inputs, pairing.outputs]).toEqual(['proved', by, by]);
    expect(firstMismatch(circuit, design.netlist)).toBeUndefined();
  });

  test('name a counterexample', async () => {
    const { difference } = await verify(spec, '.inputs b a[0] / .outputs z y / .conn a[0] y / .conn b z');
    expect(difference.counterexample).toMatchObject({
      inputs: { 'a[0]': 1, b: 1 },
      output: 'y',
      expected: 0,
      actual: 1,
    });
  });

  test.each([
    ['.inputs a[0] b / .outputs y / .conn b y', /2 outputs.*no output 'z'/],
    ['.inputs p q / .outputs y z / .conn p y / .conn q z', /3 inputs, but the netlist has 2/],
    ['.inputs a[0] b unused more / .outputs y z / .conn more y / .conn b z', /uses the input 'more'/],
    ['.inputs a[0] b unused / .outputs y z / .latch b y / .conn b z', /0 latches/],
  ])('that do not pair are refused: %s', async (netlist, message) => {
    await expect(verify(spec, netlist)).rejects.toThrow(message);
  });
});

describe('latches', () => {
  const machine = (latch, rest = '') =>
    `.inputs c e a / .outputs y / ${latch} / .names a q d / 10 1 / .conn q y / ${rest}`;
  const spec = machine('.latch d q re c 1');

  test.each([
    ['.latch d q re c 1', '', undefined],
    ['.latch d q fe n 1', '.names c n / 0 1', undefined],
    ['.latch d q 1', '', undefined],
    ['.latch d q re c 0', '', /should start at 1, but starts at 0/],
    ['.latch d q re c 3', '', /has no initial value/],
    ['.latch d q fe c 1', '', /clock/],
    ['.latch d q re e 1', '', /clock/],
    ['.latch d q re g 1', '.names c e g / 11 1', /clock/],
    ['.latch d q fe NIL 1', '', /other edge/],
    ['.latch d q ah c 1', '', /should be edge-triggered/],
    ['.latch a q re c 1', '', /next state/],
  ])('%s %s', async (latch, rest, cause) => {
    const { status, difference } = await verify(spec, machine(latch, rest));
    expect([status, difference?.cause]).toEqual(
      cause ? ['different', expect.stringMatching(cause)] : ['proved', undefined],
    );
  });

  test('may be stored inverted, but only with the logic to match', async () => {
    const inverted = (row) =>
      `.inputs c e a / .outputs y / .latch d q re c 0 / .names a q d / ${row} 0 / .names q y / 0 1`;
    expect(await verify(spec, inverted('11'))).toMatchObject({
      status: 'proved',
      warnings: [expect.stringMatching(/inverted/)],
    });
    expect((await verify(spec, inverted('10'))).status).toBe('different');
  });

  test('an enable equals a multiplexer in front', async () => {
    const muxed = machine('.latch m q re c 1', '.names e d q m / 11- 1 / 0-1 1');
    const enabled = (activeHigh) => verify(spec, muxed, (ours) => (ours.enable = { net: 'e', activeHigh }));
    expect([(await enabled(true)).status, (await enabled(false)).status]).toEqual(['proved', 'different']);
  });

  test('an asynchronous reset must be there, on the same net and to the same value', async () => {
    const reset = { net: 'e', activeHigh: true, value: true, asynchronous: true };
    const statuses = [];
    for (const other of [
      reset,
      undefined,
      { ...reset, net: 'a' },
      { ...reset, value: false },
      { ...reset, asynchronous: false },
    ]) {
      statuses.push((await verify(spec, spec, (ours, theirs) => ([ours.reset, theirs.reset] = [reset, other]))).status);
    }
    expect(statuses).toEqual(['proved', 'different', 'different', 'different', 'different']);
  });

  test('two clocks are not one', async () => {
    const two = (first, second) => `.inputs c e a / .outputs q r / .latch a q ${first} 0 / .latch a r ${second} 0`;
    expect((await verify(two('re c', 're e'), two('', ''))).difference.cause).toMatch(/'r' is on another clock/);
  });
});
