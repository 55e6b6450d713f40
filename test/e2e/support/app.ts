import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { startBrowserHost } from './browser-host.ts';
import { startDesktopHost } from './desktop-host.ts';

const HOSTS = { browser: startBrowserHost, desktop: startDesktopHost };

/** The workbench as a user has it, in either host, with folders of its own. */
class App {
  folder = mkdtempSync(join(tmpdir(), 'caremap-'));
  projects = join(this.folder, 'projects');
  /** Where a browser may link files. */
  sources = join(this.folder, 'sources');
  downloads = join(this.folder, 'downloads');
  env = { ...process.env, CAREMAP_HOME: join(this.folder, 'home') };
  /** Uncaught exceptions and logged errors, among them any breach of the content security policy. */
  pageErrors = [];
  lastProgress;

  constructor(hostName) {
    this.startHost = HOSTS[hostName];
    for (const folder of [this.sources, this.downloads]) mkdirSync(folder);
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

  /** Picks a folder or a file below `sources` in the dialog that links them. A folder's name ends in `/`. */
  async pickSource(name) {
    const { electron } = this.host;
    if (!electron) return this.find('checkbox', name).check();
    await electron.evaluate(
      ({ dialog }, path) => (dialog.showOpenDialog = async () => ({ filePaths: [path] })),
      resolve(this.sources, name),
    );
    await this.click(name.endsWith('/') ? 'Choose a folder…' : 'Choose a file list or files…');
  }

  /** Pastes text where the focus is. */
  paste(text) {
    return this.page.evaluate((pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', pasted);
      document.activeElement.dispatchEvent(
        new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
      );
    }, text);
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
