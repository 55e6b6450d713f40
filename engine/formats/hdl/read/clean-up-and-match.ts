import { type Inference, isKept } from '../../../network/ports.ts';
import { TARGETS } from '../../../targets/targets.ts';
import { cleanUp } from '../../../word/clean/clean-up.ts';
import { Design, outputsOf } from '../../../word/design.ts';
import { bitsOf, type JsonCell, type JsonDesign } from '../../../word/yosys-json.ts';
import type { Warn } from '../../format.ts';
import type { YosysFiles } from '../yosys/run-script.ts';
import { Excerpt } from './excerpt.ts';
import { matchRam } from './match-ram.ts';

/** Has Yosys build, from several cells, the registers that no one cell of the family can be. Gives whether there were any. */
async function legalizeRegisters(design: Design, workspace: YosysFiles, warn: Warn): Promise<boolean> {
  const { fabric, yosys } = TARGETS[design.family];
  const hasResetLatches = fabric.flipFlops?.some(({ trigger, reset }) => trigger === 'high' && reset);
  // It takes such a latch to give a register another initial value than its cell has.
  const mendsStarts = hasResetLatches && yosys.startsAtResetValue;
  const startsOtherwise = ({ connections, parameters = {} }: JsonCell): boolean =>
    bitsOf(parameters.ARST_VALUE).some((digit, at) => design.initialValueOf(connections.Q?.[at]) === (digit === '0'));
  const cells = Object.values(design.cells).filter(
    (cell) => /^\$(aldff|dffsr|dlatchsr|sr$)/.test(cell.type) || (mendsStarts && startsOtherwise(cell)),
  );
  if (cells.length === 0) return false;
  const kinds = [
    ...['$_DFF_?_', '$_DFFE_??_', '$_DLATCH_?_'].map((type) => `-cell ${type} 01`),
    ...['$_DFF_???_', '$_DFFE_????_', '$_DLATCH_???_'].map((type) => `-cell ${type} ${mendsStarts ? 'r' : '01'}`),
  ];
  // A set beside a reset takes such a latch. Without one, the register is left whole, to be refused under its name.
  const steps = hasResetLatches ? ['simplemap', `dfflegalize ${kinds.join(' ')}`] : [];
  const excerpt = new Excerpt(design, new Set(cells));
  excerpt.replaceBy(await excerpt.after(['opt_dff -keepdc -nodffe -nosdff', ...steps, 'opt_clean'], workspace, warn));
  return true;
}

/** Cleans up the top module of an elaborated design, and gives it the family's RAM. */
export async function cleanUpAndMatch(
  { modules }: JsonDesign,
  top: string,
  inference: Inference,
  workspace: YosysFiles,
  warn: Warn,
  note: (cause: string, memory: string) => void = (cause) => warn(cause),
): Promise<void> {
  const design = new Design(modules[top], inference.family);
  const stays = (cell: JsonCell): boolean =>
    outputsOf(cell).length === 0 ||
    Object.values(cell.port_directions ?? {}).includes('inout') ||
    isKept(modules[cell.type]?.attributes);
  const options = { merge: inference.merge, stays };
  cleanUp(design, options);
  if (await matchRam(design, inference, workspace, warn, note)) cleanUp(design, options);
  if (await legalizeRegisters(design, workspace, warn)) cleanUp(design, options);
}
