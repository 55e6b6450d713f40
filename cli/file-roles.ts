import { type BigIntStats, fstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../engine/support/errors.ts';

// A command must not write over a file that it reads, nor write two things to one file. Some inputs, such as those
// that Verilog includes, show only while it runs, so each file is noted here as it turns up.

const inputs = new Map<string, string>();
const outputs = new Map<string, string>();

/** `descriptor` is that of a standard stream, which the shell may have connected to a file. */
export function noteInput(name: string, descriptor?: number): void {
  const identity = identityOf(name, descriptor);
  if (identity === undefined) return;
  inputs.set(identity, name);
  const output = outputs.get(identity);
  if (output !== undefined) throw replacing(output, name);
}

export function noteOutput(name: string, descriptor?: number): void {
  const identity = identityOf(name, descriptor);
  if (identity === undefined) return;
  const input = inputs.get(identity);
  if (input !== undefined) throw replacing(name, input);
  if (outputs.has(identity)) throw new InputError('two outputs would go to this one file', { file: name });
  outputs.set(identity, name);
}

export function isOutput(name: string): boolean {
  return outputs.has(identityOf(name) ?? '');
}

/** The files that have been read so far. */
export function notedInputs(): string[] {
  return [...inputs.values()].filter((name) => name !== 'stdin');
}

function replacing(output: string, input: string): InputError {
  const which = input === output ? 'an input too' : `the same file as the input ${input}`;
  return new InputError(`the output is ${which}, which would be lost; choose another name`, { file: output });
}

/** The same for every path and link to one file. Undefined for devices and pipes, which hold nothing to lose. */
function identityOf(path: string, descriptor?: number): string | undefined {
  try {
    const stats: BigIntStats | undefined =
      descriptor === undefined
        ? statSync(path, { bigint: true, throwIfNoEntry: false })
        : fstatSync(descriptor, { bigint: true });
    if (!stats) return join(realpathSync.native(dirname(path)), basename(path));
    if (!stats.isFile()) return undefined;
    // Some network disks give every file the number 0.
    return stats.ino === 0n ? realpathSync.native(path) : `${stats.dev}:${stats.ino}`;
  } catch {
    // Reading or writing the file will say what is wrong with it.
    return undefined;
  }
}
