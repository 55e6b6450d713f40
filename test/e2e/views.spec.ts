import { examplesCsv } from '../support/sources.ts';
import { expect, test } from './support/app.ts';

test('an example is swept, and its BDDs and decomposition are drawn', async ({ app }) => {
  await app.find('button', /^Seven segment/, app.find('list', 'Examples')).click();
  await app.tab('Map');
  await app.find('radio', 'Quick').check({ force: true });
  await app.click('Sweep…');
  const queue = app.find('button', /^Queue \d+ runs/);
  const count = Number(/\d+/.exec(await queue.innerText()));
  await queue.click();
  await expect(app.runs.filter({ hasText: /depth \d/ })).toHaveCount(count);

  await app.tab('BDD');
  await app.drawn('BDD before minimisation');
  await app.drawn('BDD after minimisation');
  await expect(app.find('figure', 'BDD nodes by heuristic')).toContainText('restrict');
  await app.tab('DSD');
  await app.drawn('Decomposition tree');

  // A drawing hears of a new size a moment late. By then this one is gone, with changes that it never painted.
  await app.find('tab', 'Map').evaluate(async (tab) => {
    const drawing = tab.ownerDocument.querySelector('[role=application]');
    for (const key of ['ArrowDown', '0', 'Escape']) {
      drawing.dispatchEvent(new globalThis.KeyboardEvent('keydown', { key, bubbles: true }));
      await Promise.resolve();
    }
    globalThis.dispatchEvent(new Event('resize'));
    tab.click();
    await new Promise((resolve) => setTimeout(resolve, 300));
  });
});

test('dropped Verilog is read by Yosys in a worker', async ({ app }) => {
  await expect(app.find('button', 'Import circuit…')).toBeVisible();
  const verilog = "module pick(input s, d, output y);\n  assign y = s ? d : 1'bx;\nendmodule\n";
  const dataTransfer = await app.page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'pick.v'));
    return transfer;
  }, verilog);
  for (const type of ['dragenter', 'drop']) await app.page.dispatchEvent('body', type, { dataTransfer });
  await expect(app.find('list', 'Ports')).toContainText('50');
});

test('a circuit is learned from examples, labelled with its accuracy, and mapped', async ({ app }) => {
  await app.choose(() => app.click('Learn from examples…'), 'samples.csv', examplesCsv());
  await app.click('Import');
  await app.find('combobox', 'Learner').selectOption('idsd');
  await app.click('Learn');
  await expect(app.find('figure', 'Accuracy against gates')).toBeVisible();
  await expect(app.find('tabpanel', 'Learn')).toContainText('100');
  await expect(app.find('tabpanel', 'Learn')).not.toContainText('Proved');
  await app.click('Map to a fabric');
  await app.click('Map');
  await expect(app.runs).toContainText('1 LUT');
});

test('the page cannot run a script that it was not built with', async ({ app }) => {
  await expect(app.find('button', 'Import circuit…')).toBeVisible();
  const directive = await app.page.evaluate(
    () =>
      new Promise((resolve) => {
        document.addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective));
        document.body.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }));
      }),
  );
  expect([directive, await app.page.evaluate(() => window.ran)]).toEqual(['script-src-elem', undefined]);
  await expect.poll(() => app.pageErrors).toHaveLength(1);
  app.pageErrors.pop();
});
