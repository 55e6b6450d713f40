import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.ts';
import { startProject } from '../support/workbench.ts';

test('a build can be stopped, a failed one keeps its reason, and a good one its clock and bitstream', async () => {
  const { add, call, finished, awaited, latest } = await startProject();
  const circuitId = await add('traffic_light.v', readFileSync(join(ROOT, 'examples/verilog/traffic_light.v')));
  const { id } = await finished(await call('startRun', { circuitId, settings: { fabric: 'ice40', effort: 'quick' } }));
  const build = async (board) => {
    await call('setBoard', { circuitId, board });
    await call('startBuild', { id });
  };
  await expect(build({ device: '25k' })).rejects.toThrow('fabric ecp5');
  await expect(build({ device: 'hx1k', package: '--run' })).rejects.toThrow('package');
  await build({ device: 'hx1k' });
  await call('stopBuild', { id });
  expect(latest('project').building).toEqual([]);
  await build({ device: 'hx1k', package: 'tq144', pins: 'set_io clock nowhere' });
  await awaited('project', ({ builds }) => builds.length === 1);
  await build({ device: 'hx1k', package: 'tq144' });
  const [failed, good] = (await awaited('project', ({ builds }) => builds.length === 2)).builds;
  expect(failed.problem.message).toContain('nowhere');
  expect(good.figures).toMatchObject({ logicCells: { available: 1280 }, clocks: [{ name: 'clock' }] });
  expect(await call('getBuildLog', { buildId: good.id })).toContain('Routing complete');
  expect(Buffer.from((await call('exportBitstream', { buildId: good.id })).base64, 'base64').length).toBeGreaterThan(
    30_000,
  );
});
