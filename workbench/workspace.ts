import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { StoredFile } from '../db/circuits.ts';
import { explained } from '../db/connect.ts';
import { ProjectFile } from '../db/project-file.ts';
import { InputError } from '../engine/support/errors.ts';
import type { Problem, ProjectState, Reply } from './api.ts';
import type { Host } from './host.ts';
import { Offers } from './links/offers.ts';
import { problemOf } from './problems.ts';
import { entryOf, freshProjectPath, projectsIn } from './project-paths.ts';
import { attachProject, contentsOf, detachProject, endChange, type Project } from './project.ts';
import { closePools, createPools, type Pools } from './workers/pools.ts';

/** How often the project and its linked files are checked for what other programs wrote. */
const WATCH_MS = 500;
/** Changes that come this close together make one event. */
const GATHER_MS = 30;

/** At most one open project, with the workers that serve it. It tells the page of every change. */
export class Workspace {
  readonly host: Host;
  readonly pools: Pools;
  readonly offers: Offers;
  /** Why the project to start with could not be opened. */
  startupProblem: Problem | undefined;
  private open: { project: Project; stamp: string; watch: NodeJS.Timeout } | undefined;
  /** Projects that were left while a search was under way, each until that search's best result is stored. */
  private readonly closing = new Map<Project, Promise<void>>();
  private ended = false;
  private gathering: NodeJS.Timeout | undefined;

  constructor(host: Host) {
    this.host = host;
    this.offers = new Offers(host);
    this.pools = createPools(host.spawnWorker, host.workers);
  }

  get project(): Project {
    if (!this.open) throw new InputError('no project is open');
    return this.open.project;
  }

  get isOpen(): boolean {
    return this.open !== undefined;
  }

  get unfinishedRuns(): number {
    return this.open?.project.queue.unfinished.length ?? 0;
  }

  /** Does some work for a page, and announces what it changed before the reply goes. */
  async reply<R>(work: () => R | Promise<R>): Promise<Reply<R>> {
    try {
      return { result: await work() };
    } catch (error) {
      return { problem: problemOf(error) };
    } finally {
      if (this.gathering) this.announce();
    }
  }

  state(): ProjectState {
    const { file, links, builder } = this.project;
    // A build is stored when it ends, outside any call.
    file.journal.endStep();
    const [state, linked] = [this.stateOf(file), links.states()];
    return {
      ...state,
      building: builder.progress,
      undo: file.journal.next('undo'),
      redo: file.journal.next('redo'),
      circuits: state.circuits.map((circuit) => ({ ...circuit, link: linked.get(circuit.id) })),
    };
  }

  /** Does some work on the open project. What it writes is one step to undo, so it writes only after its last wait. */
  async change<R>(work: (project: Project) => R | Promise<R>): Promise<R> {
    const { project } = this;
    try {
      return await work(project);
    } finally {
      if (this.open?.project === project) endChange(project);
      this.changed();
    }
  }

  changed(): void {
    if (!this.ended) this.gathering ??= setTimeout(() => this.announce(), GATHER_MS);
  }

  /** Opens the given project, else the last session's. A failure is kept for the page to show. */
  resume(path = this.host.session.state.project): void {
    try {
      if (path !== undefined) this.openProject(path);
    } catch (error) {
      this.startupProblem = problemOf(error);
      this.host.session.update({ project: undefined });
    }
  }

  /** The only paths that a page can ask to open. */
  knownProjects(): string[] {
    const recent = this.host.session.state.recent.map(({ path }) => path).filter((path) => existsSync(path));
    return [...new Set([...recent, ...projectsIn(this.host.projectsFolder)])];
  }

  openProject(path: string): ProjectState {
    return this.open?.project.file.path === resolve(path) ? this.state() : this.adopt(ProjectFile.open(resolve(path)));
  }

  createProject(path: string): ProjectState {
    return this.adopt(ProjectFile.create(resolve(path)));
  }

  openCopy({ name, bytes }: StoredFile): ProjectState {
    const path = freshProjectPath(this.host.projectsFolder, name);
    try {
      writeFileSync(path, bytes, { flag: 'wx' });
    } catch (error) {
      throw explained(error, path);
    }
    try {
      return this.openProject(path);
    } catch (error) {
      rmSync(path);
      throw error instanceof InputError ? new InputError(error.reason, { file: name }) : error;
    }
  }

  closeProject(): void {
    this.release();
    this.host.session.update({ project: undefined });
    this.changed();
  }

  /** Stops the searches under way, stores their best results, and then shuts down. */
  async close(): Promise<void> {
    this.release();
    await Promise.all(this.closing.values());
    this.shutDown();
  }

  /** Ends the workers at once. The session still names the project, so that it comes back. */
  shutDown(): void {
    this.release();
    for (const project of this.closing.keys()) this.detach(project);
    closePools(this.pools);
    clearTimeout(this.gathering);
    this.ended = true;
  }

  private stateOf(file: ProjectFile): ProjectState {
    return { ...entryOf(file.path), ...contentsOf(file), building: [], view: this.host.session.viewOf(file.path) };
  }

  /** The project that was open stays so unless the new one can be read. */
  private adopt(file: ProjectFile): ProjectState {
    const { host } = this;
    let state: ProjectState;
    try {
      state = this.stateOf(file);
      file.journal.start();
    } catch (error) {
      file.close();
      throw error;
    }
    this.release();
    const project: Project = attachProject(file, this.pools, host.session.folder, {
      onChange: () => this.open?.project === project && this.changed(),
      onProgress: (data) => this.open?.project === project && host.send({ event: 'progress', data }),
      onProblem: (data) => host.send({ event: 'problem', data }),
    });
    this.open = { project, stamp: file.foreignStamp(), watch: setInterval(() => this.watch(), WATCH_MS) };
    this.startupProblem = undefined;
    host.session.remember(file.path, state.view);
    this.changed();
    return this.state();
  }

  private release(): void {
    const { open } = this;
    if (!open) return;
    this.open = undefined;
    clearInterval(open.watch);
    const { project } = open;
    const stored = project.queue.windDown();
    this.closing.set(
      project,
      stored.then(() => this.detach(project)),
    );
    if (project.queue.unfinished.length === 0) this.detach(project);
  }

  private detach(project: Project): void {
    if (this.closing.delete(project)) this.reporting(() => detachProject(project));
  }

  private watch(): void {
    const { open } = this;
    if (!open) return;
    let stamp = 'unreadable';
    try {
      open.project.links.poll();
      stamp = open.project.file.foreignStamp();
    } catch {
      // The stamp changes once, and announcing that reports the cause.
    }
    if (stamp !== open.stamp) this.changed();
    open.stamp = stamp;
  }

  private announce(): void {
    clearTimeout(this.gathering);
    this.gathering = undefined;
    this.reporting(() => this.host.send({ event: 'project', data: this.open ? this.state() : null }));
  }

  private reporting(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.host.send({ event: 'problem', data: problemOf(error) });
    }
  }
}
