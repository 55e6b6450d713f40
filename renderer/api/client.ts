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

export async function call<N extends CallName>(name: N, args?: Args<N>): Promise<Result<N>> {
  // Svelte's proxies cannot cross the context bridge, and both hosts must see the same plain JSON.
  return unwrap(await transport.call(name, args && JSON.parse(JSON.stringify(args))));
}
