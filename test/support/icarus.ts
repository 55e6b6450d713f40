import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './cli.ts';
import { CELL_MODELS, yosys } from './hdl.ts';
import { MULTIPLIER_MODELS } from './dsp-models.ts';

/** Yosys's models of a family's cells, with their includes resolved. */
export async function cellModels(fabric) {
  const reads = { ecp5: ['common_sim', 'ccu2c_sim'].map((name) => `+/ecp5/${name}.vh`) }[fabric] ?? [];
  const paths = fabric in CELL_MODELS ? [CELL_MODELS[fabric], ...reads] : [];
  // Icarus 11 has no elaboration-time $error, which one ECP5 cell that we do not use has.
  const withoutChecks = (text) => text.replaceAll(/\$error\(.*/g, '');
  const nameOf = (path) => path.split('/').at(-1);
  const { written } = await yosys(
    paths.map((path) => `write_file ${nameOf(path)} ${path}`),
    {},
  );
  const files = Object.fromEntries(paths.map((path) => [nameOf(path), withoutChecks(written[nameOf(path)])]));
  return { ...files, 'cells_sim.v': `${files['cells_sim.v'] ?? ''}\n${MULTIPLIER_MODELS[fabric] ?? ''}` };
}

export function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (program, ...words) => execFileSync(program, words, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
}

export const ICARUS = ['-g2005', '-DNO_ICE40_DEFAULT_ASSIGNMENTS', '-DNO_INCLUDES', '-o', 'compiled', 'cells_sim.v'];
