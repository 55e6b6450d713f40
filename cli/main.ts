import { Command } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { COMMANDS } from './commands.ts';
import { exitStatusOf } from './exit.ts';
import { fileError } from './file-errors.ts';
import { STANDARD_OUTPUT } from './output.ts';

/** Yosys takes longer to start than the engine to load, so it starts as soon as the arguments name a source. */
async function startYosys(): Promise<void> {
  (await import('../engine/formats/hdl/yosys/process.ts')).startYosys();
  (await import('./tune-v8.ts')).compilesAtOnce(true);
}

async function run(namesSource: boolean): Promise<void> {
  if (namesSource) await startYosys();
  const program = new Command('caremap').description(manifest.description).version(manifest.version).exitOverride();
  program.showHelpAfterError('(add --help for the usage)');
  const words = process.argv.slice(2, 4);
  for (const { name, summary, load } of COMMANDS) {
    const command = program.command(name).description(summary);
    if (words.includes(name)) (await load()).define(command);
  }
  await program.parseAsync(await plainArguments(program, process.argv.slice(2)), { from: 'user' });
}

/** A command that reads Verilog takes a simulator's arguments too. */
async function plainArguments(command: Command, words: string[]): Promise<string[]> {
  const inner = command.commands.find((other) => other.name() === words[0]);
  if (inner) return [words[0], ...(await plainArguments(inner, words.slice(1)))];
  if (!command.options.some(({ long }) => long === '--file-list')) return words;
  return (await import('./simulator-arguments.ts')).expandArguments(command, words);
}

let outputFailed = false;
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may stop listening before we are done.
  if (error.code === 'EPIPE' || outputFailed) return;
  outputFailed = true;
  const status = exitStatusOf(fileError(error, 'write', STANDARD_OUTPUT));
  // Whatever the command finds later, its results did not arrive.
  process.on('exit', () => (process.exitCode = status));
});
// There is nowhere left to say that messages cannot be written, and the work need not stop for it.
process.stderr.on('error', () => undefined);

/** The launcher calls this, and says whether the arguments name a source in a hardware language. */
export function main(namesSource: boolean): void {
  run(namesSource).catch((error: unknown) => {
    process.exitCode = exitStatusOf(error);
  });
}
