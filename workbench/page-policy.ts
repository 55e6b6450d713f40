import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

/** The built page is `index.html` and flat assets, so no other path, and no dot segment, is ever looked up. */
const ASSET_PATH = /^\/(assets\/)?[\w-]+(\.[\w-]+)+$/;

/** The one style rule that Cytoscape injects. */
const CYTOSCAPE_RULE = '.__________cytoscape_container { position: relative; }';

interface PageFile {
  body: Buffer;
  headers: Record<string, string>;
}

/** A file of the built page with the headers that confine it, as both hosts serve it. */
export async function pageFile(folder: string, pathname: string, socket?: string): Promise<PageFile | undefined> {
  const path = pathname === '/' ? '/index.html' : pathname;
  const type = CONTENT_TYPES[extname(path)];
  if (!type || !ASSET_PATH.test(path)) return undefined;
  const body = await readFile(join(folder, path)).catch(() => undefined);
  const headers = {
    'Content-Type': type,
    'Content-Security-Policy': contentSecurityPolicy(socket),
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Cache-Control': 'no-cache',
  };
  return body && { body, headers };
}

function contentSecurityPolicy(socket = `'none'`): string {
  return [
    `default-src 'none'`,
    `script-src 'self'`,
    `worker-src 'self'`,
    `style-src 'self' 'sha256-${createHash('sha256').update(CYTOSCAPE_RULE).digest('base64')}'`,
    `img-src 'self' data: blob:`,
    `font-src 'self'`,
    `connect-src ${socket}`,
    `base-uri 'none'`,
    `form-action 'none'`,
    `frame-ancestors 'none'`,
  ].join('; ');
}
