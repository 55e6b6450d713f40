import type { Command } from 'commander';
import { addServeOptions, type ServeFlags } from '../server/flags.ts';

const HELP = `
The server listens on 127.0.0.1 only, and the printed address holds the token that it asks for.

Examples:
  caremap serve cpu.caremap
  caremap serve --port 8400 --no-browser    on a remote machine, with: ssh -L 8400:127.0.0.1:8400 HOST`;

export function define(command: Command): void {
  addServeOptions(command)
    .addHelpText('after', HELP)
    .action(async (project: string | undefined, flags: ServeFlags) => {
      await (await import('../server/serve.ts')).serve(project, flags);
    });
}
