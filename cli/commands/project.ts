import type { Command } from 'commander';
import { wholeNumber } from '../arguments.ts';
import { addReadOptions } from '../files.ts';
import { addMapOptions } from '../map-options.ts';

const HELP = `
A circuit or a run is named by its number or its name, as 'list' shows them.
The workbench may have the project open meanwhile, and shows each change at once.

Examples:
  caremap project create cpu.caremap
  caremap project add cpu.caremap decoder.v --top decoder
  caremap project map cpu.caremap decoder --fabric ice40 --effort deep
  caremap project add cpu.caremap yosys.blif --netlist-of decoder
  caremap project add cpu.caremap sweep/*.caremap-run
  caremap project list cpu.caremap
  caremap project export cpu.caremap 1 -o decoder_ice40.v`;

// SQLite loads only with an action, so that the help works under any Node.
export function define(command: Command): void {
  command.addHelpText('after', HELP);
  const subcommand = (name: string, summary: string): Command =>
    command.command(name).description(summary).argument('<project>', 'a .caremap file');
  const json = ['--json', 'print one JSON object'] as const;

  subcommand('create', 'Make an empty project')
    .option(...json)
    .action(async (path, flags) => (await import('../project/create.ts')).create(path, flags));

  subcommand('list', "Show a project's circuits, example sets and runs")
    .option(...json)
    .option('--csv', 'print the runs as CSV')
    .action(async (path, flags) => (await import('../project/list.ts')).list(path, flags));

  addReadOptions(subcommand('add', "Add circuits, run files from 'map --save-run', or another tool's netlists"))
    .argument('<files...>', 'each is added by itself, but Verilog files make one design together')
    .option('--name <name>', 'what to call it')
    .option('--link', 'let the circuit follow its files on disk')
    .option('--netlist-of <circuit>', 'add the files as runs of this circuit, and prove them against it')
    .option('--jobs <n>', 'how many proofs go at once (default: one for each core)', wholeNumber(1))
    .option(...json)
    .action(async (path, files, flags) => (await import('../project/add.ts')).add(path, files, flags));

  addMapOptions(subcommand('map', 'Map a circuit of the project, and keep the run in it'))
    .argument('[circuit]', 'may be left out if the project has only one')
    .option('--name <name>', 'what to call the run')
    .option('--reload', "first read a linked circuit's files again")
    .option(...json)
    .action(async (path, circuit, flags) => (await import('../project/map.ts')).map(path, circuit, flags));

  subcommand('export', "Write a run's netlist")
    .argument('<run>', "the run's number or name")
    .requiredOption('-o, --output <file>', 'the file to write; its extension gives the format')
    .option('--format <name>', "in place of the extension's format")
    .option(...json)
    .action(async (path, run, flags) => (await import('../project/export.ts')).exportNetlist(path, run, flags));
}
