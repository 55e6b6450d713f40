// Maps each circuit of a folder quickly, then sets our proof beside ABC's `&cec -x` on the same pair, in CPU seconds.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatOfPath } from '../../engine/formats/formats.ts';
import { readCircuit } from '../../engine/formats/read.ts';
import { writeCircuit } from '../../engine/formats/write.ts';
import { mapQuickly } from '../../engine/map/map-quickly.ts';
import { fullySpecified, listedNetwork } from '../../engine/network/circuit.ts';
import { netlistToAig } from '../../engine/network/convert.ts';
import { factorTable } from '../../engine/optimize/factor-table.ts';
import { prove } from '../../engine/verify/prove.ts';

const [folder, only = ''] = process.argv.slice(2);
if (folder === undefined) throw new Error('usage: proving.ts FOLDER [PATTERN]');
const ABC = process.env.ABC ?? 'berkeley-abc';
const scratch = mkdtempSync(join(tmpdir(), 'caremap-'));

async function byAbc(ports, networks) {
  for (const [index, network] of networks.entries()) {
    const { bytes } = await writeCircuit('aiger', { ...fullySpecified(network), ports });
    writeFileSync(join(scratch, `${index}.aig`), bytes);
  }
  const { stdout } = spawnSync(ABC, ['-s', '-q', '&cec -x 0.aig 1.aig'], { cwd: scratch, encoding: 'utf8' });
  return { proved: /are equivalent/.test(stdout), seconds: Number(/Time = *([\d.]+)/.exec(stdout)?.[1]) };
}

const totals = { ours: 0, abc: 0 };
try {
  for (const name of readdirSync(folder).filter((file) => formatOfPath(file) && new RegExp(only).test(file))) {
    const { circuit } = await readCircuit([{ name, bytes: readFileSync(join(folder, name)) }]);
    const network = listedNetwork(circuit);
    const netlist = mapQuickly(network, { lutSize: 6, goal: 'area' });
    const start = process.cpuUsage();
    const { status } = await prove(fullySpecified(network), netlist);
    const seconds = process.cpuUsage(start).user / 1e6;
    const abc = await byAbc(circuit.ports, [network, netlistToAig(netlist, factorTable)]);
    totals.ours += seconds;
    totals.abc += abc.seconds;
    console.log(
      `${name.padEnd(18)} ${status} in ${seconds.toFixed(2)} s; ABC ${abc.proved ? 'proved' : 'gave up'} in ${abc.seconds} s`,
    );
  }
} finally {
  rmSync(scratch, { recursive: true });
}
console.log(`total ${totals.ours.toFixed(1)} s, ${(totals.ours / totals.abc).toFixed(2)} of ABC's`);
console.log(`peak memory ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
