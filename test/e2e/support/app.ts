import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { startBrowserHost } from './browser-host.ts';
import { startDesktopHost } from './desktop-host.ts';

const HOSTS = { browser: startBrowserHost, desktop: startDesktopHost };

/** The workbench as a user has it, in either host, with folders of its own. */
class App {
  folder = mkdtempSync(join(tmpdir(), 'caremap-'));
  projects = join(this.folder, 'projects');
  downloads = join(this.folder, 'downloads');
  env = { ...process.env, CAREMAP_HOME: join(this.folder, 'home') };
  /** Uncaught exceptions and logged errors, among them any breach of the content security policy. */
  pageErrors = [];
  lastProgress;

  constructor(hostName) {
    this.startHost = HOSTS[hostName];
    mkdirSync(this.downloads);
  }

  async start() {
    const onEvent = ({ event, data }) => event === 'progress' && (this.lastProgress = data);
    const onPage = (page) => {
      page.setDefaultTimeout(90_000);
      // Playwright starts to catch file choosers a moment after the first listener comes, and a native menu can be faster.
      page.on('filechooser', () => {});
      page.on('pageerror', (error) => this.pageErrors.push(error.stack ?? error.message));
      page.on('console', (message) => message.type() === 'error' && this.pageErrors.push(message.text()));
    };
    this.host = await this.startHost({ ...this, onEvent, onPage });
    this.page = this.host.page;
  }

  /** `how` is 'quit' or 'kill'. */
  async restart(how) {
    await this.host[how]();
    await this.start();
  }

  /** By role and accessible name. Text must be the whole name. */
  find(role, name, within = this.page) {
    return within.getByRole(role, { name, exact: true });
  }

  click(name, role = 'button') {
    return this.find(role, name).click();
  }

  tab(name) {
    return this.click(name, 'tab');
  }

  async menu(button, item) {
    await this.click(button);
    await this.page.getByRole('menuitem', { name: item }).click();
  }

  /** The sidebar's entries for the selected circuit's runs. */
  get runs() {
    return this.find('list', 'Runs').getByRole('listitem');
  }

  write(name, content) {
    writeFileSync(join(this.folder, name), content);
    return join(this.folder, name);
  }

  /** Answers the file chooser that `open` brings up. */
  async choose(open, name, content) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), open()]);
    await chooser.setFiles(this.write(name, content));
  }

  async importFirstCircuit(name, content) {
    await this.choose(() => this.click('Import circuit…'), name, content);
    await expect(this.page.getByRole('heading', { level: 1 })).toHaveText(name.replace(/\..*/, ''));
  }

  /** The path and the bytes of the file with that extension which `action` saves. */
  async saved(extension, action) {
    const find = () => readdirSync(this.downloads).find((name) => name.endsWith(extension));
    await action();
    await expect.poll(() => find() && readFileSync(join(this.downloads, find())).length).toBeTruthy();
    const path = join(this.downloads, find());
    return { path, bytes: readFileSync(path) };
  }

  async drawn(name) {
    await expect(this.find('application', name)).toHaveAttribute('aria-busy', 'false');
  }
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern to learn which fixtures are used.
  app: async ({}, use, info) => {
    const app = new App(info.project.name);
    await app.start();
    await use(app);
    if (info.status !== info.expectedStatus) await app.page.screenshot({ path: info.outputPath('failure.png') });
    await app.host.quit();
    rmSync(app.folder, { recursive: true, force: true, maxRetries: 5 });
    expect(app.pageErrors).toEqual([]);
  },
});

export { expect };
