import { describe, expect, test } from 'vitest';
import { estimateOf } from '../../../engine/flow/estimate.ts';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { parseScript, stepText } from '../../../engine/flow/script.ts';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { readFor } from '../../support/designs.ts';

const CONTROLLER = `module m (input clock, reset, go, input [7:0] a, input [2:0] pick, output reg [7:0] total, output reg chosen, output done);
  reg [2:0] state = 0;
  reg [7:0] b;
  always @(posedge clock) begin
    b <= a;
    chosen <= total[b[2:0]] ^ b[pick];
    if (reset) state <= 0;
    else case (state)
      0: if (go) state <= 1;
      1: state <= b[0] ? 2 : 3;
      2: state <= b[1] ? 4 : 0;
      3: state <= b[2] ? 5 : 2;
      4: state <= 5;
      5: if (!go) state <= 0;
    endcase
    if (state == 2 && b[7:3] == total[4:0] || state == 4) total <= total + b;
  end
  assign done = state == 5;
endmodule`;

describe.each(['ice40', 'ecp5'])('on %s', async (fabric) => {
  const { circuit } = await readFor(fabric, CONTROLLER);
  const map = (options) => mapCircuit(circuit, { fabric, ...options }, { fitsFlipFlops: true });
  const megahertz = (run) => estimateOf({ ...run, fabric: fabricNamed(fabric) }).clocks[0].megahertz;

  test.each([
    { effort: 'quick' },
    { objective: 'speed' },
    {
      script:
        'recode register=state codes=gray; plan chain=inf flip=0; constrain; given; dsd; dedicated-muxes goal=depth',
    },
    { script: 'resubstitute moves=500' },
  ])('the script that a run with %j records gives the same design again', async (options) => {
    const run = await map(options);
    const again = await map({ objective: options.objective, seed: 99, script: run.script });
    expect(run.proof).toBe('proved');
    expect(run.script).toMatch(/plan .*; finish$/);
    expect([again.netlist, again.ports]).toEqual([run.netlist, run.ports]);
  });

  test('a script decides on codes, chains and pins', async () => {
    const plain = await map({ script: 'recode register=state; plan chain=inf enable=inf reset=inf' });
    expect(plain.ports.latches.filter(({ name }) => name.startsWith('state_is_'))).toHaveLength(6);
    expect(plain.ports.latches.filter(({ enable, reset }) => enable || reset)).toEqual([]);
    expect(plain.netlist.cells.filter(({ kind }) => kind === 'carry')).toEqual([]);
    const special = await map({ script: 'plan chain=0 enable=0' });
    expect(special.ports.latches.find(({ name }) => name === 'total[0]').enable).toBeDefined();
    expect(special.netlist.cells.some(({ kind }) => kind === 'carry')).toBe(true);
  });

  test('a shorter period shortens the critical paths', async () => {
    const slow = await map({ script: 'plan chain=inf slack=3; finish' });
    const fast = await map({ script: 'plan chain=inf slack=3; constrain change=-500; shorten; finish' });
    expect(fast.proof).toBe('proved');
    expect(megahertz(fast)).toBeGreaterThan(1.03 * megahertz(slow));
  });

  test('a step that does not fit the design is refused', async () => {
    await expect(map({ script: 'recode register=total' })).rejects.toThrow(
      "the step 'recode register=total': unknown state machine 'total'; choose from state",
    );
    await expect(map({ script: 'plan flip=99' })).rejects.toThrow('flip counts from 0');
    await expect(mapCircuit(circuit, { fabric, script: 'plan' })).rejects.toThrow('needs a design with flip-flops');
  });
});

test.each([
  ['ice40', 'finish; plan', 'it can only come last'],
  ['ice40', 'finish work=1', 'finish takes no parameters'],
  ['ice40', 'recode', "it needs register=, the register's name"],
  ['ice40', 'plan flip=a', 'flip must be'],
  ['ice40', 'plan; given', 'it can only come first, or after `constrain`'],
  ['ice40', 'partition; plan', 'has not been merged'],
  ['lut4', 'plan', 'does not work on the lut4 fabric'],
])('on %s, the script %j is refused', (fabric, text, message) => {
  expect(() => parseScript(text, fabricNamed(fabric))).toThrow(message);
});

test("a register's name may have the signs that end a step", () => {
  const step = { pass: 'recode', settings: { register: 'a;b #1%20[0].state' } };
  expect(parseScript(stepText(step), fabricNamed('ice40'))).toEqual([step]);
});
