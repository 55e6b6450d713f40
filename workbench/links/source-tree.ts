import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import type { StoredFile } from '../../db/circuits.ts';
import { sourceText } from '../../engine/formats/read.ts';
import { stemOf } from '../../engine/formats/source.ts';
import { isBelow, loadFile, pathFrom, stampOf, walk } from './disk-files.ts';
import { isSource } from './link-record.ts';
import { EMPTY_OUTLINE, type Outline, outlineOf } from './outline.ts';

/** Folders and files that hold test benches, models for simulators, or what other programs have written. */
const BENCH_FOLDERS = 'tbs?|tests?|test_?bench(es)?|bench(es)?|sims?|sim_\\w+|simulations?|verif\\w*|formal|dv|cocotb';
const BUILD_FOLDERS =
  '_?build([-_.][^/]*)?|out|outputs?(_files)?|obj_dir|dist|work|(incremental_)?db|impl_?\\d*|xsim\\.dir';
const VIVADO_FOLDERS = '[^/]*\\.(runs|sim|cache|gen|ip_user_files)';
const FOLDER_ASIDE = new RegExp(`(^|/)(${BENCH_FOLDERS}|${BUILD_FOLDERS}|${VIVADO_FOLDERS})/`, 'i');
const BENCH_FILE = /(^|[_.-])(tb|sim|test_?bench)([_.-]|$)/i;
/** A design may be called so too, as `test_pattern` is. */
const POSSIBLE_BENCH_FILE = /(^|[_.-])(test|tester|bench)([_.-]|$)/i;
/** A larger file is read only if it is picked, or is named after a module that the design needs. */
const MOST_OUTLINED_BYTES = 8e6;
/** The host answers other calls at least this often. */
const SLICE_MS = 20;
const MOST_REMEMBERED = 100_000;

/** Each file's outline, for as long as its stamp stays. */
const outlines = new Map<string, { stamp: string; outline: Outline }>();

export interface DiskFile {
  path: string;
  /** As it is stored. */
  name: string;
  /** Whether it seems to be a test bench or a program's output, and so no part of a design unless nothing else will do. */
  isAside: boolean;
  /** There for the files that have been read. */
  outline?: Outline;
}

function addTo<Value>(lists: Map<string, Value[]>, key: string, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** The files among which a design is searched for. It notes the stamp of each path before it looks there. */
export class SourceTree {
  readonly stamps = new Map<string, string>();
  /** Those that a walk has found. */
  readonly walked = new Set<DiskFile>();
  /** By their names without folders, and the sources by their stems in lower case. */
  readonly byName = new Map<string, DiskFile[]>();
  readonly byStem = new Map<string, DiskFile[]>();
  /** The outlined files that define each unit, by its name in lower case, and each macro. */
  readonly byUnit = new Map<string, DiskFile[]>();
  readonly byMacro = new Map<string, DiskFile[]>();
  readonly within: string | undefined;
  encoding: string | undefined;
  /** Files are named by their paths from here, and without a root by their bare names. */
  root: string | undefined;
  private readonly files = new Map<string, DiskFile>();
  private readonly loaded = new Map<DiskFile, StoredFile>();
  private sliceEnd = 0;

  constructor(root: string | undefined, within: string | undefined) {
    this.root = root;
    this.within = within;
  }

  watch(path: string): string {
    if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
    return this.stamps.get(path) as string;
  }

  /** A project shows no paths of this machine, so a file that lies far from the root keeps only its last folder. */
  nameOf(path: string): string {
    if (this.root === undefined) return basename(path);
    const name = pathFrom(this.root, path);
    return /^(\.\.\/\.\.\/|[a-z]:|\/)/i.test(name)
      ? name
          .split('/')
          .slice(-2)
          .join('/')
          .replace(/^\.\.\//, '')
      : name;
  }

  fileAt(path: string): DiskFile {
    const file = this.files.get(path) ?? { path, name: this.nameOf(path), isAside: false };
    this.files.set(path, file);
    return file;
  }

  /** Takes in the files below a folder, and gives them. What is aside is judged from `from` on, if it lies there. */
  async addFolder(folder: string, from = folder): Promise<DiskFile[]> {
    const inner = (path: string): string => pathFrom(isBelow(from, path) ? from : folder, path);
    this.watch(folder);
    const tree = await walk(folder, this.within);
    for (const path of tree.folders) if (!FOLDER_ASIDE.test(`${inner(path)}/`)) this.watch(path);
    return tree.files.map((path) => {
      const file = this.fileAt(path);
      const isAside = FOLDER_ASIDE.test(inner(path)) || (isSource(path) && BENCH_FILE.test(stemOf(path)));
      file.isAside = isAside && (file.isAside || !this.walked.has(file));
      if (this.walked.has(file)) return file;
      this.walked.add(file);
      addTo(this.byName, basename(path), file);
      if (isSource(path)) addTo(this.byStem, stemOf(path).toLowerCase(), file);
      return file;
    });
  }

  load(file: DiskFile): StoredFile {
    this.watch(file.path);
    const stored = this.loaded.get(file) ?? { name: file.name, bytes: loadFile(file.path, file.name, this.within) };
    this.loaded.set(file, stored);
    return stored;
  }

  /** Empty for a file that is no text. The reader will say what is wrong with it. */
  async textOf(file: StoredFile): Promise<string> {
    if (performance.now() > this.sliceEnd) {
      await breathe();
      this.sliceEnd = performance.now() + SLICE_MS;
    }
    return (await sourceText(file, this.encoding).catch(() => '')) ?? '';
  }

  async outline(file: DiskFile): Promise<Outline> {
    if (file.outline) return file.outline;
    const stamp = `${this.watch(file.path)} ${this.encoding}`;
    let known = outlines.get(file.path);
    if (known?.stamp !== stamp) {
      known = {
        stamp,
        outline: outlineOf(
          file.name,
          await this.textOf({ name: file.name, bytes: loadFile(file.path, file.name, this.within) }),
        ),
      };
      if (outlines.size >= MOST_REMEMBERED) outlines.clear();
      outlines.set(file.path, known);
    }
    const { units, macros, isNetlist, simulates } = (file.outline = known.outline);
    const isBench = units.some(({ kind }) => kind === 'bench') && units.every(({ kind }) => kind !== 'module');
    file.isAside ||= isNetlist || isBench || (simulates && POSSIBLE_BENCH_FILE.test(stemOf(file.path)));
    for (const name of new Set(units.map(({ name }) => name.toLowerCase()))) addTo(this.byUnit, name, file);
    for (const macro of macros) addTo(this.byMacro, macro, file);
    return file.outline;
  }

  /** One file that cannot be read must not keep a design from being found among the others. */
  async outlineAll(files: readonly DiskFile[]): Promise<void> {
    for (const file of files.filter(({ path }) => isSource(path))) {
      try {
        if (outlines.has(file.path) || statSync(file.path).size <= MOST_OUTLINED_BYTES) await this.outline(file);
      } catch {
        file.outline = EMPTY_OUTLINE;
      }
    }
  }
}
