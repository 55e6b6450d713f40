import { dirname, resolve } from 'node:path';
import { formatOfPath } from '../../engine/formats/formats.ts';
import { InputError } from '../../engine/support/errors.ts';
import type { LinkChoice, SourceFolder } from '../api.ts';
import type { Host } from '../host.ts';
import { isPartOfDesign } from '../sources.ts';
import { pathFrom, walk } from './disk-files.ts';
import { isFileList, type Link, linkTo } from './link-record.ts';

/**
 * What a page may link. A browser picks from the host's list of what lies below the sources folder, and the desktop's
 * page from what the user has chosen in a native dialog. So no path is of the page's own choosing.
 */
export class Offers {
  private readonly host: Host;
  private readonly offered = new Set<string>();

  constructor(host: Host) {
    this.host = host;
  }

  async list(): Promise<SourceFolder> {
    const { sourcesFolder: folder } = this.host;
    if (folder === undefined) throw new InputError('this host offers no folder of source files');
    const tree = await walk(folder, folder);
    const filled = new Set<string>();
    for (const file of tree.files.filter(isPartOfDesign))
      for (let outer = dirname(file); !filled.has(outer); outer = dirname(outer)) filled.add(outer);
    const named = (paths: string[]): string[] => paths.map((path) => pathFrom(folder, path));
    const folders = named(tree.folders.filter((path) => filled.has(path))).map((name) => `${name || '.'}/`);
    const [lists, files] = [isFileList, formatOfPath].map((test) => named(tree.files.filter((path) => test(path))));
    for (const name of [...folders, ...lists, ...files]) this.offered.add(name);
    return { folder, folders, lists, files, complete: tree.complete };
  }

  async ask(kind: 'folder' | 'files'): Promise<string[]> {
    if (!this.host.askForSources) throw new InputError('a browser has no file dialogs: pick from the list');
    const paths = await this.host.askForSources(kind);
    for (const path of paths) this.offered.add(path);
    return paths;
  }

  async linkFor({ picked, includeFolders = [] }: LinkChoice): Promise<Link> {
    const { sourcesFolder } = this.host;
    const { offered } = this;
    if (sourcesFolder !== undefined && [...picked, ...includeFolders].some((name) => !offered.has(name)))
      await this.list();
    const pathOf = (file: string): string => {
      if (offered.has(file)) return resolve(sourcesFolder ?? '', file);
      throw new InputError(
        `this is not among the ${sourcesFolder ? `circuit files in ${sourcesFolder}` : 'chosen files'}`,
        { file },
      );
    };
    return linkTo(picked.map(pathOf), includeFolders.map(pathOf), sourcesFolder);
  }
}
