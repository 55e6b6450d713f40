import type { Inference } from '../../../network/ports.ts';
import { groupBy } from '../../../support/arrays.ts';
import { blocksTaken } from '../../../targets/blocks.ts';
import { deviceNamed } from '../../../targets/devices.ts';
import type { BlockKind } from '../../../targets/target.ts';
import { TARGETS } from '../../../targets/targets.ts';
import type { YosysFlow } from '../../../targets/yosys-flow.ts';
import type { YosysFiles } from '../yosys/run-script.ts';
import type { JsonCell, JsonModule } from '../../../word/yosys-json.ts';
import { EXCERPT } from './excerpt.ts';

/** Lowers a design, with some steps before its memories are matched to block RAM. */
type Lower = (spramSteps: string[]) => Promise<JsonModule>;

/** A memory with one of these attributes has chosen its kind of RAM. */
export const STYLED = ['ram', 'rom']
  .flatMap((kind) => [`${kind}_block`, `${kind}_style`, `${kind}style`, `syn_${kind}style`])
  .concat('logic_block');
/** Yosys names the blocks of a memory after it, with their row and column. */
const BLOCK_SUFFIX = /\.\d+\.\d+$/;

/** The attributes by which a memory asks for SPRAM. */
const ASKING = 'a:*r?m*=[Hh][Uu][Gg][Ee] a:*r?m*=[Uu][Ll][Tt][Rr][Aa] a:lram';

function matchingSteps(
  { library, map }: NonNullable<YosysFlow['spram']>,
  memories: string,
  workspace: YosysFiles,
): string[] {
  return [`memory_libmap -lib ${workspace.add('', library)} ${memories}`, `techmap -map ${map}`];
}

/** Matches the memories that ask for SPRAM, before Yosys's flow would with its own library. */
export function askedSpramSteps({ family }: Inference, workspace: YosysFiles, design: string): string[] {
  const { spram } = TARGETS[family].yosys;
  return spram && /"(huge|ultra)"|\blram\b/i.test(design) ? matchingSteps(spram, ASKING, workspace) : [];
}

/**
 * Lowers a design with as much of it in SPRAM as the device allows. A memory goes there if it saves `leastBlockRams`
 * for each SPRAM, or if the block RAMs would not be enough. Only a design that has such a memory is lowered again.
 * The cells that are `placed` by hand count too.
 */
export async function withSpram(
  lower: Lower,
  inference: Inference,
  workspace: YosysFiles,
  placed: readonly JsonCell[],
): Promise<JsonModule> {
  const plain = await lower([]);
  const spram = inference.spram && TARGETS[inference.family].yosys.spram;
  if (!spram || inference.device === undefined) return plain;
  const device = deviceNamed(inference.device);
  const blocksOf = ({ cells = {} }: JsonModule, kind: BlockKind): Map<string, number> => {
    const groups = groupBy(Object.keys(cells), (name) => `${EXCERPT}/${name.replace(BLOCK_SUFFIX, '')}`);
    const countOf = (names: string[]): number =>
      blocksTaken(
        names.map((name) => cells[name]),
        device.family,
        kind,
      );
    return new Map(
      [...groups].map(([memory, names]) => [memory, countOf(names)] as const).filter(([, count]) => count > 0),
    );
  };
  const total = (counts: Map<string, number>): number => [...counts.values()].reduce((sum, count) => sum + count, 0);
  const lowerWith = (memories: string[]): Promise<JsonModule> =>
    lower([
      `select -set spram -read ${workspace.add('', memories.join('\n'))}`,
      ...matchingSteps(spram, `@spram ${STYLED.map((name) => `a:${name} %d`).join(' ')}`, workspace),
    ]);

  const blockRams = blocksOf(plain, 'blockRams');
  let missing = total(blockRams) + blocksTaken(placed, device.family, 'blockRams') - device.blockRams;
  const candidates = [...blockRams].filter(([, count]) => missing > 0 || count >= spram.leastBlockRams);
  if (candidates.length === 0) return plain;
  const trial = await lowerWith(candidates.map(([memory]) => memory));
  const sprams = blocksOf(trial, 'sprams');
  const able = candidates
    .map(([memory, saved]) => ({ memory, saved, count: sprams.get(memory) ?? 0 }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.saved / b.count - a.saved / a.count);

  let left = device.sprams - total(blocksOf(plain, 'sprams')) - blocksTaken(placed, device.family, 'sprams');
  const chosen: string[] = [];
  for (const { memory, saved, count } of able) {
    if (count > left || (missing <= 0 && saved < count * spram.leastBlockRams)) continue;
    chosen.push(memory);
    [left, missing] = [left - count, missing - saved];
  }
  return chosen.length === 0 ? plain : chosen.length === able.length ? trial : lowerWith(chosen);
}
