// Maps and proves ever larger circuits of three kinds in quick mode, and prints how CPU time and memory grow.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeCircuit } from '../../engine/formats/write.ts';
import { Aig, compact } from '../../engine/network/aig.ts';
import { fullySpecified } from '../../engine/network/circuit.ts';
import { range } from '../../engine/support/arrays.ts';
import { Random } from '../../engine/support/random.ts';
import { plainPorts } from '../support/circuits.ts';
import { product } from '../support/multiplier.ts';
import { LAUNCHER } from '../support/paths.ts';
import { NODE } from './common.ts';

const SIZES = [20_000, 200_000];
const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

/** Layers of gates and multiplexers on nearby signals: a wide circuit of a fixed depth. */
function layers(gates) {
  const [random, depth] = [new Random(1), 20];
  const width = Math.round(gates / depth / 2.2);
  const aig = new Aig(width);
  let signals = range(width).map((input) => aig.input(input));
  for (let layer = 0; layer < depth; layer++) {
    signals = signals.map((own, at, all) => {
      const [a, b] = range(2).map(() => all[(at + 1 + random.below(40)) % width] ^ random.below(2));
      return [() => aig.and(own ^ 1, a), () => aig.xor(own, a), () => aig.mux(a, own, b)][random.below(3)]();
    });
  }
  return { aig, outputs: signals };
}

/** A ripple-carry adder: a deep circuit. */
function adder(gates) {
  const bits = Math.round(gates / 7);
  const aig = new Aig(2 * bits);
  let carry = 0;
  const outputs = range(bits).map((bit) => {
    const [a, b, carryIn] = [aig.input(bit), aig.input(bits + bit), carry];
    carry = aig.or(aig.and(a, b), aig.and(carryIn, aig.xor(a, b)));
    return aig.xor(aig.xor(a, b), carryIn);
  });
  return { aig, outputs };
}

const KINDS = { multiplier: (gates) => product(Math.round(Math.sqrt(gates / 8))), layers, adder };
const scratch = mkdtempSync(join(tmpdir(), 'caremap-'));

async function measure(network) {
  const ports = plainPorts(network.aig.inputCount, network.outputs.length);
  writeFileSync(join(scratch, 'in.aig'), (await writeCircuit('aiger', { ...fullySpecified(network), ports })).bytes);
  const words = ['--import', REPORT_USAGE, LAUNCHER, 'map', 'in.aig', '-o', 'out.blif', '--effort', 'quick'];
  const { status, stderr } = spawnSync(NODE, words, { cwd: scratch, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1));
  return { gates: network.aig.andCount, seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

try {
  for (const [kind, build] of Object.entries(KINDS)) {
    const [small, large] = [await measure(compact(build(SIZES[0]))), await measure(compact(build(SIZES[1])))];
    const growth = (key) =>
      `${key} ${small[key].toFixed(1)} to ${large[key].toFixed(1)} (×${(large[key] / small[key]).toFixed(1)})`;
    console.log(`${kind.padEnd(12)} ${['gates', 'seconds', 'megabytes'].map(growth).join(', ')}`);
  }
} finally {
  rmSync(scratch, { recursive: true });
}
