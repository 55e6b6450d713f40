import { expect, test } from 'vitest';
import { readNetlist } from '../../engine/formats/read.ts';
import { Hierarchy } from '../../renderer/logic/hierarchy.ts';
import { NetlistGraph } from '../../renderer/logic/netlist-graph.ts';
import { Simulator } from '../../renderer/logic/simulator.ts';
import { fileOf, startProject, textOf } from '../support/workbench.ts';

const TOP = `module top(input clk, input [3:0] a, input [1:0] b, input en, output [1:0] y, output [3:0] n);
  wire odd;
  parity p(a, odd);
  assign y = {odd & b[1], odd | b[0]};
  counter c(clk, en, n);
endmodule
`;
const PARTS = `module parity(input [3:0] d, output odd);
  assign odd = ^d;
endmodule
module counter(input clk, en, output reg [3:0] count);
  always @(posedge clk)
    if (en) count <= count + 1;
endmodule
`;

test('cells lead back to their lines and modules, and surviving nets keep their names', async () => {
  const { call, finished } = await startProject();
  const circuitId = await call('addCircuit', { files: [fileOf('top.v', TOP), fileOf('parts.v', PARTS)] });
  const { id, figures } = await finished(
    await call('startRun', { circuitId, settings: { fabric: 'lut4', effort: 'quick' } }),
  );
  const view = await call('getNetlist', { id });
  const graph = new NetlistGraph(view);
  const hierarchy = new Hierarchy(graph);

  const [odd] = graph.search('odd', 1);
  const model = await call('getNetlistModel', { id });
  const simulator = new Simulator(model);
  for (let row = 0; row < 16; row++) {
    simulator.assign(new Map([0, 1, 2, 3].map((bit) => [`a[${bit}]`, (row >> bit) & 1])));
    simulator.settle();
    expect(simulator.get(model.literals[odd])).toBe((0x6996 >> row) & 1);
  }
  const { module, places, approximate } = graph.origin(odd);
  expect([view.modules[module].path, view.places[places[0]], approximate]).toEqual([
    'p',
    { file: 'parts.v', line: 2 },
    false,
  ]);
  expect(hierarchy.linesOf('parts.v').get(2)).toEqual([odd]);
  expect(hierarchy.linesOf('top.v').get(4)).toHaveLength(2);

  const areas = await call('getArea', { id });
  expect(areas.map(({ path, own }) => [path, own.cells, own.flipFlops])).toEqual([
    ['', 2, 0],
    ['c', figures.cells - 3, 4],
    ['p', 1, 0],
  ]);
  expect(view.blocks[0].pins.map(({ role }) => role)).toEqual([undefined, 'enable', 'clock', undefined]);

  for (const format of ['verilog', 'json']) {
    const file = await call('exportRun', { id, format });
    expect(textOf(file)).toMatch(/\bodd\b/);
    const { ports } = await readNetlist([{ name: file.name, bytes: Buffer.from(file.base64, 'base64') }]);
    expect(ports.latches).toHaveLength(4);
  }
});

test("Yosys's own flow is a baseline that is compared by module and by path", async () => {
  const { call, finished } = await startProject();
  const circuitId = await call('addCircuit', { files: [fileOf('top.v', TOP), fileOf('parts.v', PARTS)] });
  const settings = { fabric: 'ice40', effort: 'quick' };
  await expect(call('addBaseline', { circuitId, settings: { fabric: 'lut4' } })).rejects.toThrow('none for lut4');
  const left = await finished(await call('addBaseline', { circuitId, settings }));
  const right = await finished(await call('startRun', { circuitId, settings }));
  expect([left.problem, left.figures]).toMatchObject([undefined, { fabric: 'ice40', proof: 'skipped' }]);
  const { modules, paths } = await call('compareRuns', { left: left.id, right: right.id });
  expect(modules).toMatchObject([
    { name: '', left: { cells: left.figures.cells }, right: { cells: right.figures.cells } },
    { name: 'top, own logic', left: { flipFlops: 0 }, right: { cells: 2 } },
    { name: 'c', left: { flipFlops: 4 }, right: { flipFlops: 4 } },
    { name: 'p', left: { cells: 1 }, right: { cells: 1 } },
  ]);
  const periods = [left, right].map(({ figures }) => expect.closeTo(1000 / figures.megahertz));
  expect([paths[0].left?.period, paths[0].right?.period]).toEqual(periods);
});

test("a design is read for its fabric's family, so that its memory becomes a block RAM", async () => {
  const { add, call, finished } = await startProject();
  const circuitId = await add(
    'store.v',
    `module store(input clk, we, input [5:0] a, b, input [3:0] d, output reg [3:0] q);
       reg [3:0] m [0:63];
       always @(posedge clk) begin if (we) m[a] <= d; q <= m[b]; end
     endmodule`,
  );
  const { id, figures } = await finished(
    await call('startRun', { circuitId, settings: { fabric: 'ice40', effort: 'quick' } }),
  );
  expect(figures).toMatchObject({ proof: 'proved', cellCounts: { SB_RAM40_4K: 1 } });
  expect((await call('getArea', { id }))[0].total.rams).toBe(1);
});
