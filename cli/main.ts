import { Command } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { COMMANDS } from './commands.ts';
import { exitStatusOf } from './exit.ts';

async function main(): Promise<void> {
  const program = new Command('caremap').description(manifest.description).version(manifest.version).exitOverride();
  program.showHelpAfterError('(add --help for the usage)');
  const words = process.argv.slice(2, 4);
  for (const { name, summary, load } of COMMANDS) {
    const command = program.command(name).description(summary);
    if (words.includes(name)) (await load()).define(command);
  }
  await program.parseAsync();
}

// A reader such as `head` may stop listening before we are done.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode = exitStatusOf(error);
});

main().catch((error: unknown) => {
  process.exitCode = exitStatusOf(error);
});
