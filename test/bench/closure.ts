// Sets `build --objective speed --tries N` beside the best clock that N seeds of nextpnr give the netlist of
// `map --objective speed`. Times are processor times, with those of the programs that a command starts.
// A design is a folder, as `designIn` describes it.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { deviceNamed } from '../../engine/targets/devices.ts';
import { LAUNCHER } from '../support/paths.ts';
import { designIn, geometricMean, NODE } from './common.ts';

const program = new Command('closure')
  .argument('<folders...>')
  .option('--device <name>', 'an iCE40 or an ECP5', 'hx8k')
  .option('--package <name>', "its package (default: an hx8k's ct256, or else nextpnr's)")
  .option('--tries <n>', 'the tries, and the seeds', Number, 8)
  .option('--flags <words>', 'further flags for both commands', (words) => words.split(' '), [])
  .parse();
const { device, tries, flags, package: packageName = device === 'hx8k' ? 'ct256' : undefined } = program.opts();
const { family } = deviceNamed(device);
const packaged = packageName ? ['--package', packageName] : [];
const scratch = mkdtempSync(join(tmpdir(), 'caremap-'));

/** The shell's `times` ends with the user and the system time of all that it has waited for. */
function timed(words, cwd) {
  const script = '"$@"; status=$?; times >&2; exit $status';
  const { status, stdout, stderr } = spawnSync('sh', ['-c', script, 'sh', ...words], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0 && status !== 3) throw new Error(`${words.join(' ')} failed: ${stderr.slice(-500)}`);
  const times = [
    ...stderr
      .trim()
      .split('\n')
      .at(-1)
      .matchAll(/(\d+)m([\d.]+)s/g),
  ];
  return { stdout, seconds: times.reduce((sum, [, minutes, seconds]) => sum + 60 * minutes + Number(seconds), 0) };
}

function caremap(command, { folder, files, top, parameters }, ...more) {
  const design = [...files, '--top', top, ...parameters.flatMap((setting) => ['--param', setting])];
  return timed(
    [NODE, LAUNCHER, command, ...design, '--device', device, '--objective', 'speed', ...flags, ...more],
    folder,
  );
}

function placed(seed) {
  const words = [
    `--${device}`,
    ...packaged,
    '--json',
    'mapped.json',
    '--report',
    'report.json',
    '--seed',
    String(seed),
  ];
  const { seconds } = timed([`nextpnr-${family}`, ...words, '--timing-allow-fail', '--ignore-loops'], scratch);
  const { fmax } = JSON.parse(readFileSync(join(scratch, 'report.json'), 'utf8'));
  return { seconds, megahertz: Math.min(...Object.values(fmax).map(({ achieved }) => achieved)) };
}

console.log('| design | cells | best seed, MHz | `build`, MHz | clock | cells | time | time after mapping |');
const rows = [];
try {
  for (const design of program.args.map(designIn)) {
    const mapping = caremap('map', design, '--fabric', family, '-o', join(scratch, 'mapped.json'));
    const seeds = Array.from({ length: tries }, (_, at) => placed(at + 1));
    const build = caremap(
      'build',
      design,
      ...packaged,
      '--tries',
      String(tries),
      '--json',
      '-o',
      join(scratch, 'bitstream'),
    );
    const { clocks, logicCells, history } = JSON.parse(build.stdout).placement;
    const [best, placing] = [
      Math.max(...seeds.map((one) => one.megahertz)),
      seeds.reduce((sum, one) => sum + one.seconds, 0),
    ];
    const [{ megahertz }] = clocks;
    const ratios = [
      megahertz / best,
      logicCells.used / history[0].logicCells,
      build.seconds / (mapping.seconds + placing),
      (build.seconds - mapping.seconds) / placing,
    ];
    rows.push(ratios);
    const figures = [
      logicCells.used,
      best.toFixed(1),
      megahertz.toFixed(1),
      ...ratios.map((ratio) => ratio.toFixed(2)),
    ];
    console.log(`| ${[design.top, ...figures].join(' | ')} |`);
    console.error(
      `  ${mapping.seconds.toFixed(1)} s to map, ${placing.toFixed(1)} s for the seeds; tries: ${history.map((one) => one.megahertz?.toFixed(1) ?? one.problem).join(', ')}`,
    );
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
const means = rows[0].map((_, at) => geometricMean(rows.map((row) => row[at])).toFixed(2));
console.log(`| geometric mean | | | | ${means.join(' | ')} |`);
