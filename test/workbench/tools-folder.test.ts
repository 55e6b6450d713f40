import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startProject, startWorkbench, textOf } from '../support/workbench.ts';

test("a build finds its tools in the folder that was set, and passes on the run's speed grade and clock", async () => {
  const { add, call, finished, awaited, folder } = await startProject();
  const toolsFolder = join(folder, 'my tools');
  await expect(call('setToolsFolder', { folder: toolsFolder })).rejects.toThrow('there is no folder');
  mkdirSync(toolsFolder);
  const report = JSON.stringify({ fmax: { $glbnet$clk$TRELLIS_IO_IN: { achieved: 80, constraint: 100.01 } } });
  const scripts = {
    'nextpnr-ecp5': `echo "$*" | cat - constraints > routed; echo '${report}' > report.json`,
    ecppack: 'cp "$@"',
  };
  for (const [name, script] of Object.entries(scripts))
    writeFileSync(join(toolsFolder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  expect(await call('setToolsFolder', { folder: ` "${toolsFolder}" ` })).toBe(toolsFolder);
  expect(await startWorkbench({ folder }).call('getToolsFolder')).toBe(toolsFolder);

  const circuitId = await add(
    'top.blif',
    '.model top\n.inputs clk\n.outputs q\n.latch d q re clk 0\n.names q d\n0 1\n.end\n',
  );
  const settings = { fabric: 'ecp5', effort: 'quick', device: '25k', speed: 7, clocks: { clk: 100 } };
  const { id } = await finished(await call('startRun', { circuitId, settings }));
  await call('setBoard', { circuitId, board: { device: 'um-25k' } });
  await call('startBuild', { id });
  const [build] = (await awaited('project', ({ builds }) => builds.length === 1)).builds;
  expect(build.figures.clocks).toEqual([{ name: 'clk', megahertz: 80, target: 100 }]);
  expect(textOf(await call('exportBitstream', { buildId: build.id }))).toMatch(
    /^--um-25k --speed 7 [^]*FREQUENCY NET "clk" 100 MHZ;/,
  );

  // A run that asks for no clock takes the board's, and its build takes the board's as they are by then.
  const setPins = (pins) => call('setBoard', { circuitId, board: { device: '25k', pins } });
  await setPins('FREQUENCY PORT "clk" 48 MHZ;\nMULTICYCLE 2 X;\n');
  const free = await finished(await call('startRun', { circuitId, settings: { ...settings, clocks: undefined } }));
  expect(free).toMatchObject({
    command: expect.stringContaining('--clock clk=48'),
    warnings: [expect.stringMatching(/2: 'MULTICYCLE' is not used/)],
  });
  expect((await finished(await call('startRun', { circuitId, settings }))).settings.clocks).toEqual({ clk: 100 });
  await setPins('FREQUENCY PORT "clk" 60 MHZ;\n');
  expect((await finished(await call('repeatRun', { id: free.id }))).command).toContain('--clock clk=48');
  await call('startBuild', { id: free.id });
  const { builds } = await awaited('project', ({ builds }) => builds.length === 2);
  const { id: buildId } = builds.find(({ runId }) => runId === free.id);
  expect(textOf(await call('exportBitstream', { buildId })).match(/\d+ MHZ/g)).toEqual(['60 MHZ']);
  expect(await call('setToolsFolder', { folder: '' })).toBeNull();
});
