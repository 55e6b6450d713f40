/**
 * The program of the process that runs Yosys. It is text, so that every bundle of the engine carries it along.
 *
 * Each line of its input is a request, and each line of its output is the reply. Yosys runs on a second thread, which
 * has a deep stack and leaves the first free to notice that the caller has gone.
 */
export const PROGRAM = `
const { Worker } = require('node:worker_threads');
const thread = new Worker('(' + serve + ')()', {
  eval: true,
  workerData: process.argv[1],
  resourceLimits: { stackSizeMb: 200 },
});
thread.on('message', (reply) => process.stdout.write(reply + '\\n'));
require('node:readline')
  .createInterface({ input: process.stdin })
  .on('line', (line) => thread.postMessage(line))
  .on('close', () => process.kill(process.pid, 'SIGKILL'));

function serve() {
  const { parentPort, workerData: caller } = require('node:worker_threads');
  const { createRequire } = require('node:module');
  const { setFlagsFromString } = require('node:v8');
  const entryFrom = (place) => createRequire(place).resolve('@yowasp/yosys');
  let entry;
  try {
    entry = entryFrom(caller);
  } catch {
    // The Node that the package brings is installed beside Yosys.
    entry = entryFrom(process.execPath);
  }
  // A third of Yosys's code file is for debuggers. Those sections come last, and have the id 0.
  const fs = require('node:fs');
  fs.promises.readFile = async (url) => {
    if (!url.pathname.endsWith('.core.wasm')) return fs.readFileSync(url);
    const [file, head] = [fs.openSync(url), Buffer.alloc(6)];
    let end = 8;
    while (fs.readSync(file, head, 0, head.length, end) > 0 && head[0] !== 0) {
      const digits = head.subarray(1, 2 + head.subarray(1).findIndex((byte) => byte < 128));
      end += 1 + digits.length + digits.reduceRight((size, byte) => 128 * size + (byte & 127), 0);
    }
    const bytes = Buffer.allocUnsafe(end);
    fs.readSync(file, bytes, 0, end, 0);
    fs.closeSync(file);
    return bytes;
  };
  // Yosys loads its files through Responses, Blobs and streams. Their copying takes over a second, so these hand the bytes
  // on. They have only what the pinned version calls.
  globalThis.Blob = class {
    constructor([bytes]) {
      this.arrayBuffer = async () => bytes;
    }
  };
  globalThis.Response = class {
    constructor(bytes) {
      this.bytes = bytes;
      this.body = { pipeThrough: () => bytes };
    }
    async arrayBuffer() {
      return this.bytes;
    }
  };
  // Electron lacks this function, and Yosys's fallback for it is broken.
  WebAssembly.compileStreaming = ({ bytes }) => {
    // V8 would check all of the code, of which little runs. It would also optimise Yosys's largest functions after a few
    // calls, which takes longer than reading most designs. Each function starts with the first budget, and spends at most
    // a quarter of the second in a call or a turn of a loop, so only those that run very often are optimised.
    setFlagsFromString('--wasm-lazy-validation --no-wasm-inlining --wasm-tiering-budget=300000000');
    const module = new WebAssembly.Module(bytes);
    setFlagsFromString('--wasm-tiering-budget=12000');
    return module;
  };
  // Yosys takes its output for a terminal and writes each line by itself, which is slow. This makes it a pipe.
  Object.defineProperty(Object.prototype, 'terminalOutput', { get() {}, set() {} });
  const loading = import(require('node:url').pathToFileURL(entry).href).then(async ({ runYosys }) => {
    // Without a command line this only loads the code, which can be done before the first request.
    await runYosys(null, {}, { fetchProgress() {} });
    return runYosys;
  });
  parentPort.on('message', async (line) => {
    const { words, files } = JSON.parse(line);
    const runYosys = await loading;
    const [printed, messages] = [[], []];
    const into = (parts) => (bytes) => bytes && parts.push(Buffer.from(bytes));
    const options = { stdout: into(printed), stderr: into(messages), decodeASCII: false };
    let failure;
    const all = await runYosys(words, files, options).catch((error) => {
      failure = error.name + ': ' + error.message;
      return error.files ?? {};
    });
    const isNewText = ([name, content]) => !(name in files) && content.buffer;
    const written = Object.entries(all).filter(isNewText).map(([name, content]) => [name, Buffer.from(content).toString()]);
    const [output, log] = [printed, messages].map((parts) => Buffer.concat(parts).toString());
    parentPort.postMessage(JSON.stringify({ output, log, written: Object.fromEntries(written), failure }));
  });
}
`;
