import { InputError } from '../../support/errors.ts';
import type { Fabric } from '../../fabric/fabric.ts';

/** Reads a user's description of a fabric. `file` names it in errors. */
export async function parseFabric(text: string, file?: string): Promise<Fabric> {
  let description: unknown;
  try {
    description = JSON.parse(text);
  } catch (error) {
    throw jsonError(error, text, file);
  }
  return checkFabric(description, file);
}

/** Validates a description that is already parsed. A `Fabric` that came from here passes again. */
export async function checkFabric(description: unknown, file?: string): Promise<Fabric> {
  const { FABRIC_SCHEMA } = await import('./schema.ts');
  const { data, error } = FABRIC_SCHEMA.safeParse(description, { reportInput: true });
  if (data) return data;
  const [{ path, message, code, input }] = error.issues;
  const field = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`)).join('');
  const cause = code === 'invalid_type' && input === undefined ? 'this field is missing' : message;
  throw new InputError(`not a fabric description: ${field ? `${field.slice(1)}: ` : ''}${cause}`, { file });
}

/** Places an error of `JSON.parse` on its line. */
export function jsonError(error: unknown, text: string, file?: string): InputError {
  const { message } = error as Error;
  const position = /at position (\d+)/.exec(message);
  const line = position ? text.slice(0, Number(position[1])).split('\n').length : undefined;
  return new InputError(`not valid JSON: ${message.replace(/ in JSON at .*|, (\.\.\.)?".*/s, '')}`, { file, line });
}
