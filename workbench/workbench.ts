import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { StoredFile } from '../db/circuits.ts';
import { explained } from '../db/connect.ts';
import { ProjectFile } from '../db/project-file.ts';
import { InputError } from '../engine/support/errors.ts';
import type { Problem, ProjectState, Reply } from './api.ts';
import { checkCall } from './arguments.ts';
import { HANDLERS } from './handlers.ts';
import type { Host } from './host.ts';
import { problemOf } from './problems.ts';
import { entryOf, freshProjectPath, projectsIn } from './project-paths.ts';
import { attachProject, contentsOf, detachProject, type Project } from './project.ts';
import { closePools, createPools, type Pools } from './workers/pools.ts';

/** How often the file is checked for what other programs wrote. */
const WATCH_MS = 500;
/** Changes that come this close together make one event. */
const GATHER_MS = 30;

/** The workbench behind either host: at most one open project, and the calls on it. */
export class Workbench {
  readonly host: Host;
  readonly pools: Pools;
  /** Why the project to start with could not be opened. */
  startupProblem: Problem | undefined;
  private open: { project: Project; stamp: string; watch: NodeJS.Timeout } | undefined;
  private gathering: NodeJS.Timeout | undefined;

  constructor(host: Host) {
    this.host = host;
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

  /** Answers a page. It never rejects. */
  call(name: unknown, args: unknown): Promise<Reply> {
    return this.reply(async () => {
      const call = checkCall(name, args);
      const handler = HANDLERS[call.name] as (workbench: Workbench, args: unknown) => unknown;
      return (await handler(this, call.args)) ?? null;
    });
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
    return this.stateOf(this.project.file);
  }

  changed(): void {
    this.gathering ??= setTimeout(() => this.announce(), GATHER_MS);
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

  /** Ends the workers. The session still names the project, so that it comes back. */
  shutDown(): void {
    clearTimeout(this.gathering);
    closePools(this.pools);
    this.release();
  }

  private stateOf(file: ProjectFile): ProjectState {
    return { ...entryOf(file.path), ...contentsOf(file), view: this.host.session.viewOf(file.path) };
  }

  /** The project that was open stays so unless the new one can be read. */
  private adopt(file: ProjectFile): ProjectState {
    const { host } = this;
    let state: ProjectState;
    try {
      state = this.stateOf(file);
    } catch (error) {
      file.close();
      throw error;
    }
    this.release();
    const project = attachProject(file, this.pools, {
      onChange: () => this.changed(),
      onProgress: (data) => host.send({ event: 'progress', data }),
      onProblem: (data) => host.send({ event: 'problem', data }),
    });
    this.open = { project, stamp: file.foreignStamp(), watch: setInterval(() => this.watch(), WATCH_MS) };
    this.startupProblem = undefined;
    host.session.remember(file.path, state.view);
    this.changed();
    return state;
  }

  private release(): void {
    const { open } = this;
    if (!open) return;
    this.open = undefined;
    clearInterval(open.watch);
    this.reporting(() => detachProject(open.project));
  }

  private watch(): void {
    const { open } = this;
    if (!open) return;
    let stamp = 'unreadable';
    try {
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
