const { spawn } = require('node:child_process');
const { existsSync } = require('node:fs');
const { dirname, join } = require('node:path');

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const BAD_USAGE = 2;

function bundledNode() {
  try {
    const manifest = require.resolve('node/package.json');
    return join(dirname(manifest), require(manifest).bin.node);
  } catch {
    return undefined;
  }
}

function giveUp(command) {
  console.error(
    `caremap: '${command}' needs Node 22.14 or later for SQLite, and this is ${process.version}.\n` +
      "The newer Node that Caremap brings (its optional 'node' package) is not installed. " +
      'Use a newer Node, or install Caremap again with optional packages and their scripts allowed.',
  );
  process.exit(BAD_USAGE);
}

/** Runs the launcher under the bundled Node, passing signals down and the exit status up. Gives false if there is none and none is needed. */
module.exports = function relaunch(launcher, words, isNeeded) {
  const node = bundledNode();
  if (!node || !existsSync(node) || process.env.CAREMAP_RELAUNCHED === node) return isNeeded && giveUp(words[0]);
  const child = spawn(node, [...process.execArgv, launcher, ...words], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, CAREMAP_RELAUNCHED: node },
  });
  // On Windows, `kill` ends a process outright. There the console tells the child itself, and we only wait for it.
  for (const signal of SIGNALS) process.on(signal, () => process.platform !== 'win32' && child.kill(signal));
  child.on('error', () => giveUp(words[0]));
  child.on('exit', (status, signal) => {
    if (!signal) process.exit(status);
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
  return true;
};
