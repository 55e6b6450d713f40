// Sets Caremap beside Yosys's vendor flows, on examples/verilog and on a folder of PLAs written as Verilog with x.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, parse } from 'node:path';
import { Worker } from 'node:worker_threads';
import { Command } from 'commander';
import { ROOT } from '../support/paths.ts';
import { geometricMean } from './common.ts';
import { plaToVerilog } from './vendors/pla-verilog.ts';
import { countLuts, FLOWS, yosysCounter } from './vendors/yosys-side.ts';

const program = new Command('vendors')
  .argument('[folder]', 'a folder of PLAs')
  .option('--fabrics <names>', 'comma-separated', (names) => names.split(','), Object.keys(FLOWS))
  .option('--only <pattern>', 'only the designs whose names match', (pattern) => new RegExp(pattern), /./)
  .option('--effort <name>', "Caremap's effort", 'normal')
  .option('--time <seconds>', 'search for so long instead', Number)
  .option('--objective <name>', "Caremap's objective", 'balanced')
  .option('--jobs <count>', 'designs mapped at once, on one thread each', Number, availableParallelism())
  .option('--lean', "also compare with the better of Yosys's default and its most LUT-saving flags")
  .option('--cache <file>', "keeps Yosys's counts between runs")
  .option('--yosys-only', 'only fill the cache')
  .parse();
const options = program.opts();

function designsIn(suite, folder, extensions, toVerilog = (text) => text) {
  return readdirSync(folder)
    .map((file) => parse(file))
    .filter(({ name, ext }) => extensions.includes(ext) && options.only.test(name))
    .map(({ name, base }) => ({ suite, name, text: toVerilog(readFileSync(join(folder, base), 'utf8'), 'pla') }));
}

async function mapAll(designs, runs) {
  const { fabrics, effort, objective, time } = options;
  const queue = designs.toSorted((a, b) => b.text.length - a.text.length).values();
  const work = async () => {
    const workerData = { fabrics, effort, objective, ...(time && { time }) };
    const worker = new Worker(new URL('vendors/caremap-side.ts', import.meta.url), { workerData });
    for (const design of queue) {
      worker.postMessage(design);
      const [cells] = await once(worker, 'message');
      const own = runs.filter(({ text }) => text === design.text);
      for (const run of own) run.ours = countLuts(cells[run.fabric]);
      console.error(`${design.name}: ${own.map(({ ours, yosys }) => `${ours} / ${yosys}`).join(', ')}`);
    }
    await worker.terminate();
  };
  await Promise.all(Array.from({ length: options.jobs }, work));
}

function printTable(designs, runs) {
  const row = (label, cell) => {
    const cells = options.fabrics.map((fabric) => cell(runs.filter((run) => run.fabric === fabric)));
    console.log(`| ${[label, ...cells].join(' | ')} |`);
  };
  row('LUTs, Caremap / Yosys', ([{ fabric }]) => fabric);
  row('---', () => '---:');
  designs.forEach(({ name }, index) => row(name, (own) => `${own[index].ours} / ${own[index].yosys}`));
  for (const peer of options.lean ? ['yosys', 'lean'] : ['yosys']) {
    for (const suite of [...new Set(designs.map((design) => design.suite)), 'all']) {
      row(`geometric mean, ${suite}${peer === 'lean' ? ', against lean flags' : ''}`, (own) => {
        const chosen = own.filter((run) => suite === 'all' || run.suite === suite);
        return geometricMean(chosen.map((run) => Math.max(1, run.ours) / Math.max(1, run[peer]))).toFixed(3);
      });
    }
  }
}

const designs = [
  ...designsIn('designs', join(ROOT, 'examples/verilog'), ['.v', '.sv']),
  ...program.args.flatMap((folder) => designsIn('PLAs', folder, ['.pla'], plaToVerilog)),
];
if (designs.length === 0) program.error('no design matches');
const runs = designs.flatMap((design) => options.fabrics.map((fabric) => ({ ...design, fabric })));
const yosysLuts = yosysCounter(options.cache);
for (const run of runs) {
  const { command, lean } = FLOWS[run.fabric];
  run.yosys = await yosysLuts(run.text, command);
  if (options.lean) run.lean = Math.min(run.yosys, await yosysLuts(run.text, `${command} ${lean}`));
}
if (!options.yosysOnly) {
  await mapAll(designs, runs);
  printTable(designs, runs);
}
