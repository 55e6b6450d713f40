import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { caremap, scratchFolder } from '../support/cli.ts';

function fileOf(name, text) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

/** y is Shiple's first counter-example, (d1 01), and z is fully specified. */
const TABLE = '.i 2\n.o 2\n.ilb a b\n.ob y z\n00 -0\n01 10\n10 00\n11 11\n.e\n';

/** A token goes round three latches, so `clash` is never 1. */
const RING = `.model ring
.inputs go
.outputs clash
.latch c a 1
.latch a b 0
.latch b c 0
.names a b c go clash
11-1 1
1-11 1
-111 1
.end
`;

it('prints a row for each output, with the totals and the order', () => {
  const { status, stdout } = caremap('minimize', fileOf('t.pla', TABLE), '--keep-order');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^output +free +original +constrain +restrict .* best +bound$/m);
  expect(stdout).toMatch(/^y +25\.0% +2 +3 +2 /m);
  expect(stdout).toMatch(/^total +5 +6 +5 /m);
  expect(stdout).toContain('order: a b');
});

it("frees unreachable states when asked, and says so when there are no don't cares", () => {
  const path = fileOf('ring.blif', RING);
  expect(caremap('minimize', path).stderr).toContain('--reachable');
  const { outputs } = JSON.parse(caremap('minimize', path, '--reachable', '--only', 'clash', '--json').stdout);
  expect(outputs).toMatchObject([{ name: 'clash', dontCareShare: 5 / 8, lowerBound: 1, sizes: { best: 1 } }]);
});

it('refuses an output that the circuit lacks', () => {
  const { status, stderr } = caremap('minimize', fileOf('t.pla', TABLE), '--only', 'y,w');
  expect([status, stderr]).toEqual([2, expect.stringContaining("t.pla: there is no output 'w'")]);
});
