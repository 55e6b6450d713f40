import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { startServer } from '../../cli/server/server.ts';
import { scratchFolder } from '../support/cli.ts';

// Every request here goes to the server that the test has just started. Other hosts appear only in headers.

async function served() {
  const folder = scratchFolder();
  const pageFolder = join(folder, 'page');
  mkdirSync(pageFolder);
  writeFileSync(join(pageFolder, 'index.html'), 'the page');
  writeFileSync(join(folder, 'outside.js'), 'not for the page');
  const calls = [];
  const call = async (name) => ({ result: calls.push(name) });
  const server = await startServer({ port: 0, pageFolder, call });
  onTestFinished(server.close);
  const { hostname, port, origin, hash } = new URL(server.url);
  const get = async (path, options = {}) => {
    const [response] = await once(request({ hostname, port, path, ...options }).end(), 'response');
    return {
      status: response.statusCode,
      headers: response.headers,
      body: `${Buffer.concat(await response.toArray())}`,
    };
  };
  const connect = async (token = hash.slice('#token='.length), headers = { origin }) => {
    const socket = new WebSocket(`ws://${hostname}:${port}/socket?token=${token}`, { headers });
    await once(socket, 'open');
    return socket;
  };
  return { server, hostname, port, calls, get, connect };
}

test('the page comes from loopback under a strict policy', async () => {
  const { get, hostname } = await served();
  const { body, headers } = await get('/');
  expect([hostname, body]).toEqual(['127.0.0.1', 'the page']);
  expect(headers['content-security-policy']).toContain("default-src 'none'");
  expect(headers['content-security-policy']).not.toMatch(/unsafe|\*/);
});

test('no path leads out of the page', async () => {
  const { get } = await served();
  for (const path of [
    '/../outside.js',
    '/assets/../../outside.js',
    '/%2e%2e/outside.js',
    '/..%2foutside.js',
    '/..\\outside.js',
    '//',
    '/a%00.js',
  ]) {
    expect((await get(path)).status, path).toBe(404);
  }
});

test('another Host, Origin or method is refused', async () => {
  const { get, port } = await served();
  expect((await get('/', { headers: { host: `localhost:${port}` } })).status).toBe(200);
  expect((await get('/', { headers: { host: `elsewhere.invalid:${port}` } })).status).toBe(403);
  expect((await get('/', { headers: { origin: 'http://elsewhere.invalid' } })).status).toBe(403);
  expect((await get('/', { method: 'POST' })).status).toBe(405);
});

test('the socket needs the token, our Host and our Origin', async () => {
  const { connect, port } = await served();
  const elsewhere = `elsewhere.invalid:${port}`;
  for (const token of ['', '0'.repeat(48), 'é'.repeat(48)]) await expect(connect(token)).rejects.toThrow('403');
  for (const headers of [
    {},
    { origin: 'null' },
    { origin: 'http://127.0.0.1' },
    { host: elsewhere, origin: `http://${elsewhere}` },
  ]) {
    await expect(connect(undefined, headers)).rejects.toThrow('403');
  }
  const socket = await connect();
  socket.send(JSON.stringify({ id: 7, name: 'startup' }));
  expect(JSON.parse((await once(socket, 'message'))[0])).toEqual({ id: 7, result: 1 });
});

test('a message that is no call closes that socket alone', async () => {
  const { server, connect, calls } = await served();
  const [bad, good] = [await connect(), await connect()];
  bad.send('null');
  await once(bad, 'close');
  server.broadcast({ event: 'theme', data: 'dark' });
  expect(JSON.parse((await once(good, 'message'))[0])).toEqual({ event: 'theme', data: 'dark' });
  expect(calls).toEqual([]);
});

test("the address on a browser's command line gives the token away only once", async () => {
  const { server, get } = await served();
  const { pathname, search } = new URL(server.launchUrl);
  expect((await get(`${pathname}?code=wrong`)).status).toBe(404);
  expect(`/${new URL(server.url).hash}`).toBe((await get(pathname + search)).headers.location);
  expect((await get(pathname + search)).status).toBe(404);
});

test('each server has its own token, and a busy port is said to be', async () => {
  const [first, second] = [await served(), await served()];
  expect(new URL(first.server.url).hash).not.toBe(new URL(second.server.url).hash);
  await expect(startServer({ port: Number(first.port), pageFolder: '' })).rejects.toThrow('is in use');
});
