import type { Bridge, EventMessage, Reply, SocketMessage, SocketRequest } from './types.ts';

const TOKEN_KEY = 'caremap-token';
const RETRY_MS = 1500;
const LOST: Reply = { problem: { kind: 'limit', message: 'The connection to Caremap was lost.' } };

export type Transport = Pick<Bridge, 'call' | 'listen'>;

/** The token comes in the address once, and is then kept for reloads but out of the history. */
function takeToken(): string {
  const given = new URLSearchParams(location.hash.slice(1)).get('token');
  if (given) {
    sessionStorage.setItem(TOKEN_KEY, given);
    history.replaceState(null, '', location.pathname);
  }
  return sessionStorage.getItem(TOKEN_KEY) ?? '';
}

/** Talks to `caremap serve`, and keeps trying to reach it while it is away. */
export function socketTransport(onConnection: (connected: boolean) => void): Transport {
  const waiting = new Map<number, (reply: Reply) => void>();
  const listeners: ((message: EventMessage) => void)[] = [];
  let lastId = 0;
  let socket = connect();

  function receive(message: SocketMessage): void {
    if ('event' in message) return listeners.forEach((listener) => listener(message));
    waiting.get(message.id)?.(message);
    waiting.delete(message.id);
  }

  function connect(): WebSocket {
    const next = new WebSocket(`ws://${location.host}/socket?token=${encodeURIComponent(takeToken())}`);
    next.onopen = () => onConnection(true);
    next.onmessage = ({ data }) => receive(JSON.parse(data));
    next.onclose = () => {
      for (const answer of waiting.values()) answer(LOST);
      waiting.clear();
      onConnection(false);
      setTimeout(() => (socket = connect()), RETRY_MS);
    };
    return next;
  }

  function call(name: SocketRequest['name'], args?: unknown): Promise<Reply> {
    if (socket.readyState !== WebSocket.OPEN) return Promise.resolve(LOST);
    const request: SocketRequest = { id: ++lastId, name, args };
    socket.send(JSON.stringify(request));
    return new Promise((resolve) => waiting.set(request.id, resolve));
  }

  return { call: call as Transport['call'], listen: (listener) => void listeners.push(listener) };
}
