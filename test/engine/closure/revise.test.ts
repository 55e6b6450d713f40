import { expect, test } from 'vitest';
import { PlacedNetlist } from '../../../engine/closure/placed-netlist.ts';
import { revise } from '../../../engine/closure/revise.ts';
import { freedomsAfterMapping, provedRevision } from '../../../engine/closure/revised-design.ts';
import { worstOf } from '../../../engine/closure/slacks.ts';
import { WireModel } from '../../../engine/closure/wire-model.ts';
import { verifyRun } from '../../../engine/flow/prove-run.ts';
import { Random } from '../../../engine/support/random.ts';
import { TARGETS } from '../../../engine/targets/targets.ts';
import { timingGraph } from '../../../engine/timing/graph.ts';
import { mapFor } from '../../support/designs.ts';

// `gate` clocks a flip-flop, so its logic has to stay. Some registers start at 1, and some have enables and resets.
const SOURCE = `module m (input clock, input [7:0] in, input go, stop, output reg [3:0] y = 0, output reg z = 0);
  reg [7:0] first = 0, a = 8'h5a, b = 0;
  reg [1:0] controls = 0;
  wire gate = first[0] & first[1] & (first[2] | first[3]) & (first[4] ^ first[5]);
  always @(posedge clock) begin
    first <= in;
    controls <= {go, stop};
    if (controls[0]) a <= first ^ b;
    b <= controls[1] ? 0 : {b[6:0], first[0]};
    y <= {a == b, ^(a & b), (a[0] ? b[a[3:1]] : &a[7:4]) ^ y[0], |(a[7:2] & ~b[5:0]) && y[2]};
  end
  always @(posedge gate) z <= !z;
endmodule`;

const { circuit, design: mapped } = await mapFor('ice40', SOURCE, { objective: 'area' });
const { floor, delays } = TARGETS.ice40;
const model = new WireModel({ cells: [] }, { wires: [] }, floor, floor.grid('hx8k'), delays.lutPins, 1);
const asked = () => 1000;

/** Scatters the cells, and times the wires between them as the model would. */
function scattered(design, random) {
  const { ports } = design;
  const graph = timingGraph(design, delays);
  const spots = graph.arcs.map(() => ({ x: 1 + random.below(6), y: 1 + random.below(6), slot: 0 }));
  const wire = (from, to) => model.between(spots[from].x - spots[to].x, spots[from].y - spots[to].y);
  graph.arcs.forEach((arcs, to) => arcs.forEach((arc) => (arc.delay = wire(arc.from, to) + 400)));
  const endpoints = graph.endpoints.flatMap((endpoint) => {
    const [, name, role = 'data'] = /^(\S+)(?: \((\w+)\))?$/.exec(endpoint.name);
    const latch = ports.latches.findIndex((one) => one.name === name);
    return endpoint.edge ? { ...endpoint, latch, role } : [];
  });
  return { graph: { ...graph, endpoints, launches: graph.launches.filter(({ edge }) => edge) }, spots };
}

test('every kind of move keeps the design right, also when one revision follows another', async () => {
  const freedoms = freedomsAfterMapping(circuit, mapped.ports);
  const kinds = new Set();
  const names = new Set();
  for (let seed = 1; seed <= 5; seed++) {
    const random = new Random(seed);
    let design = mapped;
    for (let round = 0; round < 2; round++) {
      const placed = new PlacedNetlist(design, scattered(design, random), [], model, freedoms);
      const before = worstOf(placed.graph, asked).period;
      const { netlist, moves } = revise(placed, { asked, cost: (cells, share) => share + cells / 500, random });
      expect(worstOf(netlist.graph, asked).period).toBeLessThanOrEqual(before);
      const revised = await provedRevision(design, netlist, freedoms);
      design = { ...design, ...revised.design };
      expect(revised.wishes).toHaveLength(design.netlist.inputCount + design.netlist.cells.length);
      expect((await verifyRun(circuit, design, {})).status).toBe('proved');
      for (const kind of Object.keys(moves)) kinds.add(kind);
      for (const { name } of design.ports.latches) names.add(/_(ahead|copy)/.exec(name)?.[1]);
    }
  }
  expect([...kinds].sort()).toEqual(['copied', 'remapped', 'retimed']);
  expect([...names].sort()).toEqual(['ahead', 'copy', undefined]);
});

test('a revision that is wrong is not taken', async () => {
  const placed = new PlacedNetlist(mapped, scattered(mapped, new Random(1)), [], model, new Map());
  const last = placed.cells.findLastIndex(({ kind }) => kind === 'lut');
  placed.cells[last] = { ...placed.cells[last], table: placed.cells[last].table ^ 1n };
  expect(await provedRevision(mapped, placed, new Map())).toBeUndefined();
});
