// Prints a Markdown table of LUTs by method, with the depth in brackets and each circuit's winners in bold.
//
//   node test/bench/methods.ts FOLDER [FABRIC] [OBJECTIVE]
//
// Every figure is one proved run of `--effort quick --method NAME`. A dash is a method that could not finish.
import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { print, say } from '../../cli/output.ts';
import { mapCircuit } from '../../engine/flow/map-circuit.ts';
import { METHODS } from '../../engine/flow/methods.ts';
import { formatOfPath } from '../../engine/formats/formats.ts';
import { readCircuit } from '../../engine/formats/read.ts';
import { geometricMean } from './common.ts';

const [folder, fabric = 'lut6', objective = 'area'] = process.argv.slice(2);
if (!folder) {
  say('usage: node test/bench/methods.ts FOLDER [FABRIC] [OBJECTIVE]');
  process.exit(2);
}

const printRow = (cells) => print(`| ${cells.join(' | ')} |`);
const tallies = METHODS.map(() => ({ wins: 0, ratios: [] }));

printRow(['circuit', ...METHODS.map(({ name }) => `\`${name}\``)]);
printRow(['---', ...METHODS.map(() => '---:')]);
for (const file of readdirSync(folder).filter(formatOfPath).sort()) {
  const { circuit } = await readCircuit([{ name: file, bytes: readFileSync(join(folder, file)) }]);
  const runs = [];
  for (const { name } of METHODS) {
    const run = await mapCircuit(circuit, { fabric, objective, method: name, effort: 'quick' });
    runs.push(run.method === name && run.proof === 'proved' ? run : undefined);
  }
  const fewest = Math.min(...runs.map((run) => run?.cells ?? Infinity));
  const cells = runs.map((run, method) => {
    if (!run) return '–';
    tallies[method].wins += Number(run.cells === fewest);
    tallies[method].ratios.push(fewest > 0 ? run.cells / fewest : 1);
    return `${run.cells === fewest ? `**${run.cells}**` : run.cells} (${run.depth})`;
  });
  printRow([parse(file).name, ...cells]);
}
printRow(['wins and ties', ...tallies.map(({ wins }) => wins)]);
printRow([
  'mean ratio to the winner',
  ...tallies.map(({ ratios }) => (ratios.length ? geometricMean(ratios).toFixed(2) : '–')),
]);
