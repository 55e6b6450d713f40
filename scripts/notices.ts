import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Plugin } from 'vite';

const NOTICES_FILE = 'THIRD-PARTY-NOTICES.txt';
const LICENCE_FILE = /^(licen[cs]e|copying|notice|unlicense)/i;

interface Manifest {
  name: string;
  version: string;
  license?: string;
  author?: string | { name: string };
  dependencies?: Record<string, string>;
}

/**
 * Writes the licences of the libraries and fonts that a build bundles into its output folder. A page's workers are
 * built apart from it, so they take `collect` as their plugin, and the page takes `write`.
 */
export function notices(): { collect: Plugin; write: Plugin } {
  const folders = new Set<string>();
  const collect = {
    name: 'collect-notices',
    generateBundle(_, bundle) {
      for (const output of Object.values(bundle)) {
        const sources = output.type === 'chunk' ? output.moduleIds : output.originalFileNames;
        for (const source of sources) {
          const folder = /^\0?(.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+)/.exec(source)?.[1];
          if (folder) addPackage(resolve(this.environment.config.root, folder), folders);
        }
      }
    },
  } satisfies Plugin;
  const write: Plugin = {
    name: 'write-notices',
    enforce: 'post',
    generateBundle(options, bundle) {
      collect.generateBundle.call(this, options, bundle);
      const entries = [...new Set([...folders].map(noticeOf))].sort();
      if (entries.length === 0) return;
      const head = 'The files in this folder may contain parts of the following works, under their own licences.';
      this.emitFile({
        type: 'asset',
        fileName: NOTICES_FILE,
        source: `${[head, ...entries].join(`\n\n${'-'.repeat(79)}\n`)}\n`,
      });
    },
  };
  return { collect, write };
}

function manifestOf(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** What a package depends on counts too, since some come with that bundled already. */
function addPackage(folder: string, folders: Set<string>): void {
  if (folders.size === folders.add(folder).size) return;
  for (const name of Object.keys(manifestOf(folder).dependencies ?? {})) {
    if (name.startsWith('@types/')) continue;
    let above = folder;
    while (!existsSync(join(above, 'node_modules', name)) && above !== dirname(above)) above = dirname(above);
    addPackage(join(above, 'node_modules', name), folders);
  }
}

function noticeOf(folder: string): string {
  const { name, version, license, author } = manifestOf(folder);
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  const texts = files.sort().map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (texts.length === 0 && license === undefined) throw new Error(`${name} is bundled, but states no licence`);
  const by = author ? `, by ${typeof author === 'string' ? author : author.name}` : '';
  const body = texts.length > 0 ? texts : [`It comes with no licence text. Its manifest says: ${license}${by}.`];
  return [`${name} ${version}${license ? ` (${license})` : ''}`, ...body].join('\n\n');
}
