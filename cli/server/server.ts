import { randomBytes, timingSafeEqual } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { InputError } from '../../engine/support/errors.ts';
import type { EventMessage, Reply } from '../../workbench/api.ts';
import { pageFile } from '../../workbench/page-policy.ts';

const LOOPBACK = '127.0.0.1';
const SECRET_BYTES = 24;
/** Files come as base64 in one message, which must fit in a string. */
const LARGEST_MESSAGE = 500 * 2 ** 20;
const PROTOCOL_ERROR = 1002;

interface ServerOptions {
  /** 0 for any free one. */
  port: number;
  pageFolder: string;
  call: (name: unknown, args: unknown) => Promise<Reply>;
}

interface Server {
  /** The page's address, with the token. */
  url: string;
  /** Leads to `url` once. It is for a browser's command line, which other users of the machine can read. */
  launchUrl: string;
  broadcast: (message: EventMessage) => void;
  close: () => void;
}

/** Serves the page, which is the same for everyone, and behind the token the workbench's API. */
export async function startServer({ port, pageFolder, call }: ServerOptions): Promise<Server> {
  const token = newSecret();
  let launchCode: string | undefined = newSecret();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_MESSAGE });

  const respond = async (request: IncomingMessage, response: ServerResponse): Promise<unknown> => {
    const url = ownUrl(request);
    if (!url) return response.writeHead(403).end('Forbidden\n');
    if (request.method !== 'GET' && request.method !== 'HEAD') return response.writeHead(405).end();
    if (url.pathname === '/launch' && launchCode && matches(url.searchParams.get('code'), launchCode)) {
      launchCode = undefined;
      return response.writeHead(302, { Location: `/#token=${token}` }).end();
    }
    const file = await pageFile(pageFolder, url.pathname, `ws://${url.host}`);
    return file ? response.writeHead(200, file.headers).end(file.body) : response.writeHead(404).end('Not found\n');
  };

  const server = createServer(respond).on('upgrade', (request, socket, head) => {
    const url = ownUrl(request);
    socket.on('error', () => socket.destroy());
    if (url?.pathname === '/socket' && request.headers.origin && matches(url.searchParams.get('token'), token)) {
      sockets.handleUpgrade(request, socket, head, (client) => serveCalls(client, call));
    } else socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
  });
  await new Promise<void>((resolve, reject) => {
    server.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      reject(new InputError(code === 'EADDRINUSE' ? `port ${port} is in use; choose another with --port` : message));
    });
    server.listen(port, LOOPBACK, resolve);
  });

  const origin = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  return {
    url: `${origin}/#token=${token}`,
    launchUrl: `${origin}/launch?code=${launchCode}`,
    broadcast(message) {
      const text = JSON.stringify(message);
      for (const client of sockets.clients) client.send(text);
    },
    close() {
      for (const client of sockets.clients) client.terminate();
      server.close().closeAllConnections();
    },
  };
}

function newSecret(): string {
  return randomBytes(SECRET_BYTES).toString('hex');
}

function matches(given: string | null, secret: string): boolean {
  const bytes = Buffer.from(given ?? '');
  return bytes.length === secret.length && timingSafeEqual(bytes, Buffer.from(secret));
}

/** The request's address, unless it names another host (DNS rebinding) or comes from another site's page. */
function ownUrl({ headers: { host, origin }, socket, url = '' }: IncomingMessage): URL | undefined {
  const own = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!host || !own.includes(host) || !url.startsWith('/')) return undefined;
  return origin === undefined || origin === `http://${host}` ? new URL(`http://${host}${url}`) : undefined;
}

function serveCalls(client: WebSocket, call: ServerOptions['call']): void {
  client.on('error', () => client.terminate());
  client.on('message', async (data) => {
    try {
      const { id, name, args } = JSON.parse(data.toString());
      client.send(JSON.stringify({ id, ...(await call(name, args)) }));
    } catch {
      client.close(PROTOCOL_ERROR, 'expected a call as JSON');
    }
  });
}
