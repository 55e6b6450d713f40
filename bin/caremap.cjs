#!/usr/bin/env node
// better-sqlite3 needs Node-API 10. Under an older Node, the commands that open projects start again under the Node
// that the package brings. All others run as they are.
const PROJECT_COMMANDS = ['project', 'report', 'open', 'serve'];
const SQLITE_NODE_API = 10;

const words = process.argv.slice(2);
const asksForHelp = words.includes('--help') || words.includes('-h');
if (PROJECT_COMMANDS.includes(words[0]) && Number(process.versions.napi) < SQLITE_NODE_API && !asksForHelp) {
  require('./relaunch.cjs')(__filename, words);
} else {
  if (process.env.CAREMAP_RELAUNCHED && process.channel) {
    // If the launcher is killed outright, nothing else would end this process.
    process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
    process.channel.unref();
  }
  require('../out/cli/main.cjs');
}
