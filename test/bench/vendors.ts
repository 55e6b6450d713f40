// Sets Caremap beside Yosys's vendor flows, on examples/verilog and on a folder of PLAs written as Verilog with x.
import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { promisify } from 'node:util';
import { Command } from 'commander';
import { plaToVerilog } from './vendors/pla-verilog.ts';
import { countLuts, FLOWS, yosysCounter } from './vendors/yosys-side.ts';

const ROOT = join(import.meta.dirname, '../..');

const program = new Command('vendors')
  .argument('[folder]', 'a folder of PLAs')
  .option('--fabrics <names>', 'comma-separated', (names) => names.split(','), Object.keys(FLOWS))
  .option('--only <pattern>', 'only the designs whose names match', (pattern) => new RegExp(pattern), /./)
  .option('--effort <name>', "Caremap's effort", 'normal')
  .option('--time <seconds>', 'search for so long instead')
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

/** Counts the exported file's cells, so that LUTs added to fit flip-flops are in. An unproved result fails the run. */
async function caremapLuts({ suite, name, text, fabric }, folder) {
  const [source, netlist] = ['sv', 'json'].map((extension) => join(folder, `${suite}-${name}-${fabric}.${extension}`));
  writeFileSync(source, text);
  const search = options.time ? ['--time', options.time] : ['--effort', options.effort];
  const flags = ['--fabric', fabric, '--objective', options.objective, '--jobs', '1', ...search];
  await promisify(execFile)(process.execPath, [join(ROOT, 'bin/caremap.cjs'), 'map', source, '-o', netlist, ...flags]);
  const [{ cells }] = Object.values(JSON.parse(readFileSync(netlist, 'utf8')).modules);
  const counts = {};
  for (const { type } of Object.values(cells)) counts[type] = (counts[type] ?? 0) + 1;
  return countLuts(counts);
}

async function mapAll(runs) {
  const folder = mkdtempSync(join(tmpdir(), 'caremap-vendors-'));
  const queue = runs.values();
  const work = async () => {
    for (const run of queue) {
      run.ours = await caremapLuts(run, folder);
      console.error(`${run.name} ${run.fabric}: ${run.ours} / ${run.yosys}`);
    }
  };
  await Promise.all(Array.from({ length: options.jobs }, work)).finally(() => rmSync(folder, { recursive: true }));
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
        const logs = chosen.map((run) => Math.log(Math.max(1, run.ours) / Math.max(1, run[peer])));
        return Math.exp(logs.reduce((sum, log) => sum + log) / logs.length).toFixed(3);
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
  await mapAll(runs);
  printTable(designs, runs);
}
