// Times the SIMD kernel that simulates a LUT beside the same work on 32-bit words in JavaScript.
import { Workspace } from '../../engine/search/workspace.ts';
import { Random } from '../../engine/support/random.ts';

const WORDS = 128;
const space = new Workspace();
const random = new Random(1);
const [vectors, pins, table, out] = [6 * 4 * WORDS, 32, 32, 4 * WORDS].map((bytes) => space.allocate(bytes));
const { words } = space;
for (let at = vectors >> 2; at < out >> 2; at++) words[at] = random.word();
for (let pin = 0; pin < 6; pin++) words[(pins >> 2) + pin] = vectors + 4 * WORDS * pin;
const entries = Int32Array.from({ length: 64 }, (_, entry) => -((words[(table >> 2) + (entry >> 5)] >>> entry) & 1));
const tree = new Int32Array(32);

function evaluateWords(count) {
  for (let word = 0; word < WORDS; word++) {
    for (let pin = 0, from = entries; pin < count; pin++, from = tree) {
      const select = words[(vectors >> 2) + WORDS * pin + word];
      for (let node = 0; node < 1 << (count - pin - 1); node++) {
        tree[node] = from[2 * node] ^ (select & (from[2 * node] ^ from[2 * node + 1]));
      }
    }
    words[(out >> 2) + word] = tree[0];
  }
}

function callsPerSecond(work) {
  let calls = 0;
  for (const end = performance.now() + 1000; performance.now() < end; calls += 100)
    for (let call = 0; call < 100; call++) work();
  return calls;
}

for (const count of [4, 6]) {
  const simd = callsPerSecond(() => space.kernels.evaluate(out, count, pins, table, 4 * WORDS));
  console.log(`LUT${count}: SIMD is ${(simd / callsPerSecond(() => evaluateWords(count))).toFixed(1)} times as fast`);
}
