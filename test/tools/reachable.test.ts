import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { range } from '../../engine/support/arrays.ts';
import { caremap, scratchFolder } from '../support/cli.ts';

/** A Johnson counter that steps on `go`, with each phase decoded from all of its latches. */
function johnsonCounter(bits) {
  const states = range(bits).map((bit) => `q${bit}`);
  const phase = (step) =>
    range(bits)
      .map((bit) => Number(bit < step && step <= bit + bits))
      .join('');
  return [
    '.model johnson',
    '.inputs go',
    `.outputs ${range(2 * bits)
      .map((step) => `p${step}`)
      .join(' ')}`,
    ...range(bits).map((bit) => `.latch d${bit} q${bit} 0`),
    ...range(bits).map((bit) => `.names go q${(bit + bits - 1) % bits} q${bit} d${bit}\n1${Number(bit > 0)}- 1\n0-1 1`),
    ...range(2 * bits).map((step) => `.names ${states.join(' ')} p${step}\n${phase(step)} 1`),
    '.end\n',
  ].join('\n');
}

it('a netlist mapped with --reachable differs as logic, and is the same machine to ABC', () => {
  const folder = scratchFolder();
  const [source, mapped] = [join(folder, 'johnson.blif'), join(folder, 'mapped.blif')];
  writeFileSync(source, johnsonCounter(7));
  expect(
    caremap('map', source, '-o', mapped, '--fabric', 'lut4', '--method', 'idd', '--effort', 'quick', '--reachable')
      .status,
  ).toBe(0);
  const abc = (command) =>
    execFileSync('berkeley-abc', ['-c', `${command} ${source} ${mapped}`], { encoding: 'utf8', cwd: folder });
  expect(abc('cec')).toMatch(/NOT EQUIVALENT/);
  expect(abc('dsec')).toMatch(/Networks are equivalent/);
});
