import type { Command } from 'commander';

const HELP = `
The page is one HTML file, with no script and nothing to fetch. With two runs it shows how the second differs from the first.

Examples:
  caremap report cpu.caremap 3 -o run.html
  caremap report cpu.caremap before after -o change.html
  caremap report area.caremap-run speed.caremap-run -o trade-off.html`;

// SQLite loads only with the action, so that the help works under any Node.
export function define(command: Command): void {
  command
    .usage('[options] PROJECT [BASELINE] RUN | [BASELINE.caremap-run] RUN.caremap-run')
    .argument('<file>', "a project, or a file from 'map --save-run'")
    .argument('[runs...]', "one or two of the project's runs by number or name, or a second run file")
    .requiredOption('-o, --output <file>', 'the HTML file to write; - is standard output')
    .addHelpText('after', HELP)
    .action(async (file, runs, flags) => (await import('../project/html-report.ts')).writeReport(file, runs, flags));
}
