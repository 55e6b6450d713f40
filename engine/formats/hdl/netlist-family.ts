import { FAMILIES, type Family } from '../../network/ports.ts';
import { EXPORT_HEADING } from './attributes.ts';

/** Cells that only one family's netlists have, as a JSON netlist spells them. */
const TELLING_CELLS: Record<Family, RegExp> = {
  ice40: /"type": ?"SB_(LUT4|DFF\w*)"/,
  ecp5: /"type": ?"(TRELLIS_FF|CCU2C|PFUMX)"|"type": ?"LUT4"[^]{0,2000}?"Z": ?\[/,
  xilinx7: /"type": ?"(FD[RSCP]E|CARRY4|LUT[56])"|"type": ?"LUT[1-4]"[^]{0,2000}?"O": ?\[/,
  gowin: /"type": ?"(DFFN?[RSCP]?E?|MUX2_LUT5)"|"type": ?"LUT[1-4]"[^]{0,2000}?"F": ?\[/,
};

/** The family of a file that is a Verilog export of ours, or JSON with a family's LUTs or flip-flops. */
export function familyOfNetlist(text: string): Family | undefined {
  if (text.startsWith(EXPORT_HEADING))
    return FAMILIES.find((family) => text.startsWith(`${EXPORT_HEADING} for the fabric ${family}.`));
  return FAMILIES.find((family) => TELLING_CELLS[family].test(text));
}
