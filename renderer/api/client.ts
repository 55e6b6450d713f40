import { problemText } from '../logic/text.ts';
import { socketTransport, type Transport } from './socket.ts';
import type { Args, Bridge, CallName, EventMessage, Reply, Result } from './types.ts';

/** There only in the desktop app. */
export const desktop = (globalThis as { caremap?: Bridge<File> }).caremap;

/** The host's answer to a call that it could not carry out. */
export class Refusal extends Error {}

let transport: Transport;

export function connect(onConnection: (connected: boolean) => void, onEvent: (message: EventMessage) => void): void {
  transport = desktop ?? socketTransport(onConnection);
  transport.listen(onEvent);
  if (desktop) onConnection(true);
}

export function unwrap<R>(reply: Reply<R>): R {
  if ('problem' in reply) throw new Refusal(problemText(reply.problem));
  return reply.result;
}

/** The calls that start a run or a build and have no answer yet. The same call again gets the same answer. */
const starting = new Map<string, Promise<Reply>>();

export async function call<N extends CallName>(name: N, args?: Args<N>): Promise<Result<N>> {
  // Svelte's proxies cannot cross the context bridge, and both hosts must see the same plain JSON.
  const text = JSON.stringify([name, args ?? null]);
  const reply = starting.get(text) ?? transport.call(name, JSON.parse(text)[1]);
  if (/^(start|repeat)[A-Z]/.test(name)) starting.set(text, reply);
  return unwrap((await reply.finally(() => starting.delete(text))) as Reply<Result<N>>);
}
