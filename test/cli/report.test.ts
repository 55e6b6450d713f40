import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../support/cli.ts';
import { sparsePla } from '../support/sources.ts';
import { startProject, textOf } from '../support/workbench.ts';

/** Runs a line as a user would paste it. */
function shell(line, cwd) {
  const launcher = `caremap() { "${process.execPath}" "${join(ROOT, 'bin/caremap.cjs')}" "$@"; }`;
  const { status, stdout, stderr } = spawnSync('sh', ['-c', `${launcher}; ${line}`], { cwd, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return stdout;
}

test("a run's command line makes the same netlist, and its reports show names as text", async () => {
  const { add, call, finished, path } = await startProject();
  const [folder, pla] = [scratchFolder(), sparsePla({ inputs: 6, outputs: 2 })];
  const circuitId = await add("it's.pla", pla);
  const settings = { fabric: 'ice40', objective: 'area', seed: 5, script: 'cover; resubstitute moves=200' };
  const run = await finished(await call('startRun', { circuitId, settings }));
  writeFileSync(join(folder, "it's.pla"), pla);
  shell(`${run.command} --save-run a.caremap-run`, folder);
  const exported = textOf(await call('exportRun', { id: run.id, format: 'verilog' }));
  expect(readFileSync(join(folder, "it's-mapped.v"), 'utf8')).toBe(exported);

  const other = await finished(await call('startRun', { circuitId, settings: { fabric: 'lut6', effort: 'quick' } }));
  await call('annotate', { kind: 'run', id: run.id, name: '<script>x</script>' });
  const comparison = shell(`caremap report "${path}" ${other.id} ${run.id} -o -`, folder);
  expect(comparison).toContain('different fabrics');
  expect(comparison).toContain(`${other.figures.cells} → ${run.figures.cells}<`);
  expect(comparison).not.toMatch(/<script|https?:/);
  expect(shell('caremap report a.caremap-run -o -', folder)).toMatch(/Proved[^]*Inputs to outputs: \d/);
  await expect(call('startRun', { circuitId, settings: { script: 'no-such-pass' } })).rejects.toThrow('no-such-pass');
});
