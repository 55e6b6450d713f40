import { FAMILIES, type Family } from '../../network/ports.ts';
import { TARGETS } from '../../targets/targets.ts';
import { EXPORT_HEADING } from './attributes.ts';

/** The family of a file that is a Verilog export of ours, or JSON with a family's LUTs or flip-flops. */
export function familyOfNetlist(text: string): Family | undefined {
  if (text.startsWith(EXPORT_HEADING))
    return FAMILIES.find((family) => text.startsWith(`${EXPORT_HEADING} for the fabric ${family}.`));
  return FAMILIES.find((family) => TARGETS[family].yosys.tellingCells.test(text));
}
