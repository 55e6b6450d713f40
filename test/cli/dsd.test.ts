import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { caremap, scratchFolder } from '../support/cli.ts';

function fileWith(name, ...lines) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, `${lines.join('\n')}\n`);
  return path;
}

const accumulator = () =>
  fileWith(
    'accumulator.blif',
    '.model accumulator\n.inputs a b\n.outputs sum\n.latch next carry 0',
    '.names a b carry sum\n100 1\n010 1\n001 1\n111 1',
    '.names a b carry next\n11- 1\n1-1 1\n-11 1\n.end',
  );

describe('caremap dsd', () => {
  it('prints a tree for each output and latch input, and the columns of Table 5.1', () => {
    const { status, stdout } = caremap('dsd', accumulator());
    expect(status).toBe(0);
    expect(stdout).toContain('sum = a ^ b ^ carry\nnext = prime:e8(a, b, carry)\n');
    expect(stdout).toMatch(/max fan-in +blocks\n +3 +2 +1 +1 +3 +3\n$/);
  });

  it('leaves the trees out of a summary', () => {
    expect(caremap('dsd', accumulator(), '--summary').stdout).toMatch(/^inputs .*\n.*\n$/);
  });

  it('prints JSON', () => {
    const report = JSON.parse(caremap('dsd', accumulator(), '--json').stdout);
    expect(report).toMatchObject({ outputs: 2, decomposable: 1, maxFanin: 3 });
    expect(report.nodes[report.trees[1].root.block]).toMatchObject({ type: 'prime', kernel: 'e8' });
  });

  it("warns that it does not spend don't cares", () => {
    const { stdout, stderr } = caremap('dsd', fileWith('free.pla', '.i 2\n.o 1\n.ilb a b\n.ob y\n11 1\n10 -\n.e'));
    expect(stdout).toContain('y = a & b');
    expect(stderr).toContain("don't cares are read as their listed values");
  });

  it('names the line of a bad file', () => {
    const { status, stderr } = caremap('dsd', fileWith('bad.pla', '.i 2\n.o 1\n1? 1\n.e'));
    expect(status).toBe(2);
    expect(stderr).toContain('bad.pla:3:');
  });
});
