import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { runYosys, version } from '@yowasp/yosys';

/**
 * Block and LUT memories are off, or a case table would leave the count. `lean` adds the flags that save most LUTs:
 * no wide multiplexers and no carry chains.
 */
export const FLOWS = {
  ice40: { command: 'synth_ice40 -nobram', lean: '-nocarry -abc2 -dff' },
  ecp5: { command: 'synth_ecp5 -nobram -nolutram -nodsp', lean: '-nowidelut -noccu2' },
  xilinx7: { command: 'synth_xilinx -flatten -noiopad -nobram -nolutram -nodsp -nosrl', lean: '-nowidelut -nocarry' },
  gowin: { command: 'synth_gowin -noiopads -nobram -nolutram', lean: '-nowidelut -noalu' },
};

/** The LUTs that a cell takes up. Xilinx's INV is a LUT1, and the Gowin and ECP5 adders are LUTs in another mode. */
function lutsIn(type) {
  if (type === 'CCU2C') return 2;
  return /^(SB_LUT4|LUT[1-6]|INV|ALU)$/.test(type) ? 1 : 0;
}

/** The one count for both sides, over cell types and their numbers. */
export function countLuts(cells) {
  return Object.entries(cells).reduce((sum, [type, count]) => sum + lutsIn(type) * count, 0);
}

async function synthesise(text, command) {
  const script = `read_verilog -sv design.v; ${command}; tee -q -o cells.json stat -json`;
  const files = await runYosys(['-q', '-p', script], { 'design.v': text }, { stdout: null, stderr: null });
  return JSON.parse(files['cells.json']).design.num_cells_by_type;
}

/** Gives Yosys's LUTs for a design and a command, from the cache file where it has them. */
export function yosysCounter(cacheFile) {
  const cache = cacheFile && existsSync(cacheFile) ? JSON.parse(readFileSync(cacheFile, 'utf8')) : {};
  return async (text, command) => {
    const key = `${version} ${command} ${createHash('sha256').update(text).digest('hex').slice(0, 16)}`;
    if (!cache[key]) {
      cache[key] = await synthesise(text, command);
      if (cacheFile) writeFileSync(cacheFile, JSON.stringify(cache, null, 1));
    }
    return countLuts(cache[key]);
  };
}
