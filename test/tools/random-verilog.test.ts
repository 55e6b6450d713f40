import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withPlainLatches } from '../../engine/formats/latches.ts';
import { readCircuit } from '../../engine/formats/read.ts';
import { range } from '../../engine/support/arrays.ts';
import { Random } from '../../engine/support/random.ts';
import { evaluateAig } from '../support/circuits.ts';
import { scratchFolder } from '../support/cli.ts';
import { textSource } from '../support/hdl.ts';
import { seedsIn } from '../support/random-text.ts';
import { INPUTS, randomVerilog, WIDTH } from '../support/random-verilog.ts';

// The prover shares the reader with the mapper, so only another program can show a misreading.
// CAREMAP_SEEDS=100-200 tries more.
const SEEDS = seedsIn(process.env.CAREMAP_SEEDS ?? '1-6');
const OUTPUTS = 18;
const INPUT_BITS = Object.entries(INPUTS).flatMap(([name, width]) =>
  range(width).map((bit) => `${name}[${width - 1 - bit}]`),
);
const FOR_ICE40 = { family: 'ice40', blockRam: false, lutRam: false, carry: true, dsp: false, fsm: true, merge: true };

/** What Icarus Verilog prints of each output before each clock edge. */
function simulate({ source, files, outputs }, rows) {
  const folder = scratchFolder();
  const names = outputs.map(({ name }) => name).join(', ');
  const bench = `module bench; reg clock = 0; reg [7:0] row; wire [${WIDTH - 1}:0] ${names};
    top it(clock, row[7:5], row[4:2], row[1:0], ${names});
    task step(input [7:0] next); begin
      #1 row = next; #1 $display("=${' %b'.repeat(outputs.length)}", ${names}); clock = 1; #1 clock = 0;
    end endtask
    initial begin ${rows.map((row) => `step(${row});`).join(' ')} end endmodule`;
  for (const [name, text] of Object.entries({ ...files, 'top.v': source, 'bench.v': bench }))
    writeFileSync(join(folder, name), text);
  const run = (program, ...words) => execFileSync(program, words, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  run('iverilog', '-o', 'bench', 'bench.v', 'top.v');
  return Array.from(run('vvp', 'bench').matchAll(/^= (.*)/gm), ([, line]) => line.split(' '));
}

/** The same of a circuit, with x for a don't care. */
function step(circuit, outputs, rows) {
  const { aig, values, cares, ports } = withPlainLatches(circuit);
  let states = ports.latches.map(({ initial }) => initial === 'one');
  return rows.map((row) => {
    const inputs = ports.inputs.map((name) => name !== 'clock' && Boolean((row >> (7 - INPUT_BITS.indexOf(name))) & 1));
    const results = evaluateAig(aig, [...values, ...cares], [...inputs, ...states]);
    states = states.map((_, latch) => results[ports.outputs.length + latch]);
    const digit = (at) => (results[values.length + at] ? Number(results[at]) : 'x');
    return outputs.map(({ name }) =>
      range(WIDTH)
        .map((bit) => digit(ports.outputs.indexOf(`${name}[${WIDTH - 1 - bit}]`)))
        .join(''),
    );
  });
}

test.each(SEEDS)(
  'seed %i is read as Icarus Verilog simulates it',
  async (seed) => {
    const design = randomVerilog(seed, OUTPUTS);
    const rows = new Random(seed).shuffle(range(2 ** INPUT_BITS.length));
    const simulated = simulate(design, rows);
    expect(simulated).toHaveLength(rows.length);
    const findInclude = (name) => textSource(name, design.files[name]);
    const faults = [];
    for (const reader of ['yosys', 'slang']) {
      for (const inference of [undefined, FOR_ICE40]) {
        const { circuit } = await readCircuit([textSource('top.v', design.source)], { reader, inference, findInclude });
        const read = step(circuit, design.outputs, rows);
        design.outputs.forEach(({ text, isExact }, output) => {
          // Yosys's passes for a family spend a few x's.
          const allowed = (wanted) => new RegExp(isExact && !inference ? wanted : wanted.replaceAll('x', '.'));
          const at = rows.findIndex((_, at) => !allowed(simulated[at][output]).test(read[at][output]));
          if (at < 0) return;
          const inputs = rows[at].toString(2).padStart(8, '0');
          faults.push(
            `${reader} ${inference?.family ?? ''}: ${read[at][output]} for ${simulated[at][output]} at ${inputs} in ${text}`,
          );
        });
      }
    }
    expect(faults).toEqual([]);
  },
  600_000,
);
