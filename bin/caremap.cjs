#!/usr/bin/env node
// Under an older Node, some commands start again under the Node that the package brings. Those that open projects have to,
// since better-sqlite3 needs Node-API 10. A design is mapped about a tenth sooner there, since V8 compiles new code faster.
const PROJECT_COMMANDS = ['project', 'report', 'open', 'serve'];
const SQLITE_NODE_API = 10;

const words = process.argv.slice(2);
const isOld = Number(process.versions.napi) < SQLITE_NODE_API && !words.includes('--help') && !words.includes('-h');
const namesSource = words.some(
  (word, at) => /^[^-].*\.(s?v|vhdl?|il)$/i.test(word) && !/^(-o|--output)$/.test(words[at - 1]),
);
// Another process would not inherit the pipes that a shell passes by such names.
const namesPipe = words.some((word) => /\/(dev|proc\/self)\/fd\//.test(word));
const isNeeded = PROJECT_COMMANDS.includes(words[0]);
const relaunches = isOld && (isNeeded || (namesSource && !namesPipe));
if (!relaunches || !require('./relaunch.cjs')(__filename, words, isNeeded)) {
  if (process.env.CAREMAP_RELAUNCHED && process.channel) {
    // If the launcher is killed outright, nothing else would end this process.
    process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
    process.channel.unref();
  }
  require('../out/cli/main.cjs').main(namesSource);
}
