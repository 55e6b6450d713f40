import { basename, dirname, posix } from 'node:path';
import type { StoredFile } from '../../db/circuits.ts';
import { Hierarchy, OUTSIDE } from '../../engine/formats/hdl/read/source/hierarchy.ts';
import { withoutUntranslated } from '../../engine/formats/hdl/read/source/simulation-only.ts';
import { stemOf } from '../../engine/formats/source.ts';
import type { FileChoice } from '../api.ts';
import { endingLike, greatest, isPartOfDesign, type MentionedFile, mentionedFiles, nearness } from '../sources.ts';
import { isWithin, outsideAdvice } from './disk-files.ts';
import { isVerilog, outlineOf, type Unit } from './outline.ts';
import { includePlaces, isFile } from './search-paths.ts';
import type { DiskFile, SourceTree } from './source-tree.ts';

/** A simulator's model of a vendor's cell must not take that cell's place. */
const LIKE_A_PRIMITIVE = /^r?[A-Z][A-Z\d_]*$/;
/** The end of a name that the design puts together, as in `{NAME, ".hex"}` or `"rom%0d.hex"`. */
const END_OF_NAME = /^(?:.*%\d*[a-z]|(?=[._]\w))([\w.-]*\.\w+)$/i;
const MOST_GUESSED_FILES = 64;

export interface Search {
  /** Where a simulator would look for a header or a memory's file, after the folder of the file that names it. */
  folders: string[];
  defines: Record<string, string>;
  /** The names of the files to take where several would do, the most wanted first. */
  preferred: readonly ReadonlySet<string>[];
  /** The circuit's files that were edited or added in Caremap. What they need is gathered too. */
  own: readonly StoredFile[];
  /** Where a module that the given files lack may come from: the whole tree, some libraries, or nowhere. */
  modules: 'tree' | ((module: string) => DiskFile[]) | undefined;
}

/** Gathers the files of a design, by following its instances, packages, macros, headers and memories. */
export class Gathering {
  /** The files to read, in an order in which each comes after the packages and macros that it uses. */
  readonly sources: DiskFile[] = [];
  readonly libraries: DiskFile[] = [];
  /** Headers and the contents of memories. */
  readonly named = new Set<DiskFile>();
  readonly mentions = new Map<string, { from: string; path: string; file: string }>();
  /** The units that the design has. */
  readonly units = new Set<string>();
  /** Where several files would do. */
  readonly choices = new Map<string, FileChoice>();
  readonly warnings: string[] = [];
  private readonly tree: SourceTree;
  private readonly search: Search;
  private readonly hierarchy: Hierarchy;
  private readonly visited = new Set<DiskFile>();
  /** The text of each header, by the name under which the file being read includes it. */
  private readonly headers = new Map<string, string>();
  private readonly headerTexts = new Map<DiskFile, string>();
  /** The names that units use, where `hierarchy` does not know them, and the file of each unit. */
  private readonly otherUses = new Map<string, string[]>();
  private readonly homes = new Map<string, string>();
  private readonly needed = new Map<string, string>();
  private includedNames: Set<string> | undefined;

  constructor(tree: SourceTree, search: Search) {
    this.tree = tree;
    this.search = search;
    const macros = Object.entries({ SYNTHESIS: '1', YOSYS: '1', ...search.defines });
    this.hierarchy = new Hierarchy(macros, (name) => this.headers.get(name));
  }

  /** Takes a file, after those that have to be read before it. */
  async take(file: DiskFile, into = this.sources): Promise<void> {
    if (this.visited.size === this.visited.add(file).size) return;
    const text = withoutUntranslated(await this.tree.textOf(this.tree.load(file)));
    const { units, tested } = await this.tree.outline(file);
    if (this.search.modules === 'tree') {
      for (const name of new Set(units.flatMap(({ uses }) => uses))) {
        const home =
          this.homesOf(name, file.name).some((other) => this.defines(other, name, 'package')) &&
          this.findUnit(name, file.name);
        if (home) await this.take(home);
      }
      for (const macro of tested) await this.takeMacro(macro, file, false);
      await this.followMentions(text, file, true);
      const isElsewhere = (macro: string): boolean =>
        this.tree.byMacro.get(macro)?.every((other) => !this.named.has(other)) ?? false;
      const mayLack = [...text.matchAll(/`(\w+)/g)].some(([, macro]) => isElsewhere(macro));
      const lacking = mayLack ? this.hierarchy.macrosLackedBy(text) : [];
      for (const macro of lacking) await this.takeMacro(macro, file, true);
    }
    await this.followMentions(text, file, true);
    into.push(file);
    if (!this.search.modules) return;
    if (isVerilog(file.name))
      for (const name of this.hierarchy.add(units.length === 0 ? await this.asEdited(file, text) : text))
        this.homes.set(name, file.name);
    else for (const unit of units) this.addUnit(unit, file.name);
  }

  /** Takes the files of all that the top module uses. Gives false if no file has that module. */
  async takeBelow(top: string | undefined): Promise<boolean> {
    const { needed, hierarchy, search } = this;
    if (top !== undefined) needed.set(top, '');
    for (const file of search.own) await this.addOwn(file);
    for (const [name, user] of search.modules ? needed : []) {
      const file = this.has(name) ? undefined : await this.findModule(name, user);
      if (file) await this.take(file, search.modules === 'tree' ? this.sources : this.libraries);
      if (search.modules === 'tree')
        for (const part of this.homesOf(name, user))
          if (this.defines(part, name, 'part') && !this.defines(part, name) && !part.isAside) await this.take(part);
      if (file || this.has(name)) this.units.add(name);
      const uses = [hierarchy.uses.get(name), hierarchy.uses.get(OUTSIDE), this.otherUses.get(name.toLowerCase())];
      for (const used of uses.flatMap((some) => [...(some ?? [])]))
        if (!needed.has(used)) needed.set(used, this.homes.get(name) ?? file?.name ?? user);
    }
    return top === undefined || this.units.has(top);
  }

  /**
   * Takes the files that a text names. Only a text on disk may name any path. One that a page has sent, or that came in
   * a project, gets no more than the headers and memory files that a walk has found.
   */
  async followMentions(text: string, from: Pick<DiskFile, 'path' | 'name'>, isOnDisk: boolean): Promise<void> {
    for (const mention of mentionedFiles(text)) {
      for (const file of this.findMentioned(mention, from, isOnDisk)) {
        this.named.add(file);
        this.mentions.set(`${from.name}\n${mention.path}`, { from: from.name, path: mention.path, file: file.name });
        if (!mention.isHeader) continue;
        const header = this.headerTexts.get(file) ?? withoutUntranslated(await this.tree.textOf(this.tree.load(file)));
        const isNew = !this.headerTexts.has(file);
        this.headerTexts.set(file, header);
        this.headers.set(mention.path, await this.asEdited(file, header));
        if (isNew) await this.followMentions(header, file, true);
      }
    }
  }

  private findMentioned(
    { path: given, isCertain }: MentionedFile,
    from: Pick<DiskFile, 'path' | 'name'>,
    isOnDisk: boolean,
  ): DiskFile[] {
    const { tree, search } = this;
    const path = given.replaceAll('\\', '/');
    const isAllowed = (file: DiskFile): boolean =>
      isOnDisk
        ? isCertain || isPartOfDesign(file.name) || /\.txt$/i.test(file.name) || tree.walked.has(file)
        : tree.walked.has(file) && isPartOfDesign(file.name);
    const places = includePlaces(path, [dirname(from.path), ...search.folders]);
    for (const file of places.map((place) => tree.fileAt(place)).filter(isAllowed)) {
      if (!tree.watch(file.path) || !isFile(file.path)) continue;
      if (isWithin(tree.within, file.path)) return [file];
      if (isCertain) this.warnings.push(`${from.name}: '${given}' ${outsideAdvice(tree.within)}`);
      return [];
    }
    const namesakes = greatest(
      (tree.byName.get(posix.basename(path)) ?? []).filter(isAllowed),
      ({ isAside }) => -Number(isAside),
    );
    const nearest = greatest(endingLike(namesakes, path), (file) => nearness(file.name, from.name));
    if (nearest.length > 0) return [this.choose(given, namesakes, nearest)];
    const [, end] = END_OF_NAME.exec(posix.basename(path)) ?? [];
    if (end === undefined || !isPartOfDesign(end)) return [];
    return [...tree.walked].filter((file) => file.name.endsWith(end) && !file.isAside).slice(0, MOST_GUESSED_FILES);
  }

  /** Of the files that would do, a preferred one, or else the best. Where unlike files tie, the choice stays open. */
  private choose(name: string, files: DiskFile[], best: DiskFile[]): DiskFile {
    const differ = (some: DiskFile[]): boolean =>
      some.slice(1).some((file) => Buffer.compare(this.tree.load(file).bytes, this.tree.load(some[0]).bytes) !== 0);
    const preferred = this.search.preferred
      .map((names) => files.filter((file) => names.has(file.name)))
      .find(({ length }) => length > 0);
    const bestPreferred = preferred?.filter((file) => best.includes(file));
    const tied = bestPreferred?.length ? bestPreferred : (preferred ?? best);
    if (differ(files) && (differ(tied) || !this.choices.has(name)))
      this.choices.set(name, {
        name,
        files: files.map((file) => file.name),
        chosen: differ(tied) ? undefined : tied[0].name,
      });
    return tied[0];
  }

  /** A macro that was edited in Caremap may turn on a branch that needs other files. */
  private async asEdited({ name }: DiskFile, text: string): Promise<string> {
    const own = this.search.own.find((file) => file.name === name);
    return own ? this.tree.textOf(own) : text;
  }

  private has(name: string): boolean {
    return this.homes.has(name) || (this.otherUses.has(name.toLowerCase()) && this.homes.has(name.toLowerCase()));
  }

  private defines(file: DiskFile, name: string, kind?: string): boolean {
    return (file.outline?.units ?? []).some(
      (unit) => unit.name.toLowerCase() === name.toLowerCase() && (kind ? unit.kind === kind : unit.kind !== 'part'),
    );
  }

  /** The outlined files that have a unit. Its letters' case counts only between two files of Verilog. */
  private homesOf(name: string, user: string): DiskFile[] {
    return (this.tree.byUnit.get(name.toLowerCase()) ?? []).filter(
      (file) => !isVerilog(user) || !isVerilog(file.name) || file.outline?.units.some((unit) => unit.name === name),
    );
  }

  private findUnit(name: string, user: string): DiskFile | undefined {
    const isPicked = (file: DiskFile): boolean => this.search.preferred[0].has(file.name);
    const files = this.homesOf(name, user).filter(
      (file) => this.defines(file, name) && (!file.isAside || isPicked(file)),
    );
    if (files.length === 0) return undefined;
    const namesakes = greatest(files, (file) => Number(stemOf(file.name).toLowerCase() === name.toLowerCase()));
    return this.choose(name, files, user === '' ? namesakes : greatest(namesakes, (file) => nearness(file.name, user)));
  }

  private async findModule(name: string, user: string): Promise<DiskFile | undefined> {
    const { tree, search } = this;
    if (typeof search.modules === 'function') {
      for (const file of search.modules(name)) if ((await tree.outline(file)) && this.defines(file, name)) return file;
      return undefined;
    }
    const found = this.findUnit(name, user);
    if (found) return found;
    // The file of that name may be aside, or have a slip in its first line, which the reader will point out.
    const files = (tree.byStem.get(name.toLowerCase()) ?? []).filter(
      (file) =>
        stemOf(file.name) === name &&
        (file.isAside ? !LIKE_A_PRIMITIVE.test(name) : !file.outline?.units.length) &&
        !this.named.has(file),
    );
    const best = greatest(files, (file) => -Number(file.isAside));
    return files.length === 0 ? undefined : this.choose(name, files, best);
  }

  /**
   * A macro may come from a file that nothing includes, and that a simulator is given first. One that is only tested
   * counts if such a file is no header and holds nothing else.
   */
  private async takeMacro(macro: string, user: DiskFile, isUsed: boolean): Promise<void> {
    const definers = this.tree.byMacro.get(macro) ?? [];
    if (definers.length === 0 || macro in this.search.defines || definers.some((file) => this.visited.has(file)))
      return;
    this.includedNames ??= new Set(
      [...this.tree.walked].flatMap(({ isAside, outline }) => (isAside ? [] : (outline?.included ?? []))),
    );
    const standsAlone = ({ name, outline }: DiskFile): boolean =>
      outline?.units.length === 0 && /\.s?v$/i.test(name) && !this.includedNames?.has(basename(name));
    const files = definers.filter((file) => !file.isAside && (isUsed || standsAlone(file)));
    if (files.length === 0) return;
    const bare = greatest(files, ({ outline }) => Number(outline?.units.length === 0));
    const nearest = greatest(bare, (file) => nearness(file.name, user.name));
    await this.take(this.choose(`\`${macro}`, files, nearest));
  }

  private addUnit({ name, uses, kind }: Unit, file: string): void {
    const key = name.toLowerCase();
    this.otherUses.set(key, [...(this.otherUses.get(key) ?? []), ...uses]);
    if (kind !== 'part') this.homes.set(name, file).set(key, file);
  }

  /** A file that was added by hand stands in for any on disk that has its modules, unless that has its name too. */
  private async addOwn(file: StoredFile): Promise<void> {
    const text = await this.tree.textOf(file);
    const namesake = this.tree.byName.get(posix.basename(file.name))?.[0];
    for (const { name, uses } of outlineOf(file.name, text).units) {
      if (!namesake) this.homes.set(name, file.name);
      for (const used of uses) if (!this.needed.has(used)) this.needed.set(used, file.name);
    }
    await this.followMentions(text, { name: file.name, path: namesake?.path ?? '' }, false);
  }
}
