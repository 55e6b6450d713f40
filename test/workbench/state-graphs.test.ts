import { expect, test } from 'vitest';
import { readCircuit } from '../../engine/formats/read.ts';
import { conditionText, stateTitle } from '../../renderer/logic/machines.ts';
import { layOutStates } from '../../renderer/logic/state-layout.ts';
import { stateGraphs } from '../../workbench/machines/state-graphs.ts';
import { StateNames } from '../../workbench/machines/state-names.ts';
import { textSource } from '../support/hdl.ts';

const TEXT = `\`define OFF 2'b11
\`define ON 2'b01 // Not 0.
module top(input clk, rst_n, a, input [7:0] n, input [1:0] given, output reg [1:0] lamp, output y, z, output reg w);
  typedef enum logic [1:0] {WAIT, FILL = 2'd2, DRAIN} phase_t;
  phase_t now, next;
  wire full = n[7] & a, ready = &given;
  always_comb begin
    next = now;
    case (now)
      WAIT: if (n == 8'd9) next = FILL;
      FILL: if (full) next = DRAIN;
      DRAIN: if (n == 8'd2 || (n > 8'd9 && n < 8'd21)) next = WAIT;
    endcase
  end
  always_ff @(posedge clk or negedge rst_n) if (!rst_n) now <= WAIT; else now <= next;
  always_ff @(posedge clk) if (!ready) lamp <= \`OFF; else if (lamp == \`OFF && a) lamp <= \`ON;
  localparam FIRST = 0, SECOND = 1;
  logic [1:0] hot = 1 << FIRST, op;
  always_ff @(posedge clk) hot <= {hot[FIRST], hot[SECOND]};
  always_ff @(posedge clk) op <= given;
  always_comb case (op) 0: w = a; default: w = n[0]; endcase
  assign y = now == FILL, z = hot[SECOND];
endmodule`;

test('machines are found however their states are named, and a register that only loads is none', async () => {
  const { circuit } = await readCircuit([textSource('top.sv', TEXT)]);
  const graphs = stateGraphs(circuit, circuit.ports, new StateNames(new Map([['top.sv', TEXT]])));
  const described = graphs.map(({ register, states, transitions, resets, initial }) => {
    const titles = states.map(stateTitle);
    const moves = transitions
      .filter(({ from, to }) => from !== to)
      .map(({ from, to, condition }) => `${titles[from]} ${titles[to]}: ${conditionText(condition)}`);
    return [register, [titles[initial], ...resets.map(({ to, signals }) => `${signals} ${titles[to]}`), ...moves]];
  });
  expect(Object.fromEntries(described)).toEqual({
    now: [undefined, '~rst_n WAIT', 'WAIT FILL: n == 9', 'FILL DRAIN: full', 'DRAIN WAIT: n inside {2, [10:20]}'],
    lamp: [undefined, '~ready OFF', 'OFF ON: a'],
    hot: ['FIRST', 'FIRST SECOND: always', 'SECOND FIRST: always'],
  });
  expect(graphs.find(({ register }) => register === 'now')).toMatchObject({
    isRecoded: false,
    unused: { count: '1', cubes: ['01'], areFree: false },
  });
}, 60_000);

test('no two states or labels of a graph with loops overlap', () => {
  const edges = [0, 1, 2, 3, 4].flatMap((from) =>
    [1, 3].map((step) => ({ from, to: (from + step) % 5, width: 70, height: 15 })),
  );
  const { states, transitions } = layOutStates(new Array(5).fill({ width: 90, height: 38 }), edges);
  const boxes = [...states, ...transitions.map(({ label }) => label)];
  const overlap = (a, b) =>
    a !== b && 2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;
  expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).toEqual([]);
  transitions.forEach(({ points }, at) => expect(states[edges[at].to]).toMatchObject(points.at(-1)));
});
