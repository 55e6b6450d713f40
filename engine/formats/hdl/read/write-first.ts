import type { JsonModule } from '../../../word/yosys-json.ts';
import type { YosysFiles } from '../yosys/run-script.ts';

const COUNTS = ['SIZE', 'OFFSET', 'ABITS', 'WIDTH', 'RD_PORTS', 'WR_PORTS'];
const OTHERS = [
  ...[
    'MEMID',
    'INIT',
    'RD_TRANSPARENCY_MASK',
    'RD_COLLISION_X_MASK',
    'RD_CE_OVER_SRST',
    'RD_ARST_VALUE',
    'RD_SRST_VALUE',
  ],
  ...['CLK_ENABLE', 'CLK_POLARITY', 'WIDE_CONTINUATION'].flatMap((name) => [`RD_${name}`, `WR_${name}`]),
  'WR_PRIORITY_MASK',
];
const PIN_WIDTHS = {
  ...Object.fromEntries(['RD_CLK', 'RD_EN', 'RD_ARST', 'RD_SRST'].map((pin) => [pin, 'RD_PORTS'])),
  RD_ADDR: 'RD_PORTS * ABITS',
  WR_CLK: 'WR_PORTS',
  WR_EN: 'WR_PORTS * WIDTH',
  WR_ADDR: 'WR_PORTS * ABITS',
  WR_DATA: 'WR_PORTS * WIDTH',
};

const passedOn = (names: readonly string[]): string => names.map((name) => `.${name}(${name})`).join(', ');

function template(): string {
  const pins = [...Object.keys(PIN_WIDTHS), 'RD_DATA'];
  return `module \\$mem_v2 (${pins.join(', ')});
    ${[...COUNTS, ...OTHERS, 'RD_INIT_VALUE'].map((name) => `parameter ${name} = 1;`).join(' ')}
    ${Object.entries(PIN_WIDTHS)
      .map(([pin, width]) => `input [${width} - 1:0] ${pin};`)
      .join(' ')}
    output [RD_PORTS * WIDTH - 1:0] RD_DATA;
    function [RD_PORTS * WIDTH - 1:0] started(input [RD_PORTS * WIDTH - 1:0] values);
      integer port;
      begin
        started = values;
        for (port = 0; port < RD_PORTS; port = port + 1)
          if (RD_CLK_ENABLE[port] && values[port * WIDTH] === 1'bx) started[port * WIDTH] = 0;
      end
    endfunction
    localparam STARTS = started(RD_INIT_VALUE);
    wire _TECHMAP_FAIL_ = !RD_TRANSPARENCY_MASK || STARTS === RD_INIT_VALUE;
    \\$mem_v2 #(${passedOn([...COUNTS, ...OTHERS])}, .RD_INIT_VALUE(STARTS)) _TECHMAP_REPLACE_ (${passedOn(pins)});
  endmodule`;
}

/**
 * A register that takes the data being written to a memory does so at an address past the memory's end too. In a memory of
 * flip-flops, Yosys would store the address instead, and then read a word that is not there. It does not if the register
 * has an initial value, so this gives it the 0 that it powers up to.
 */
export function keepWrittenData(workspace: YosysFiles, { memories = {} }: JsonModule): string[] {
  const sizes = new Set(Object.values(memories).map(({ size = 0 }) => size));
  const selections = [...sizes].filter((size) => (size & (size - 1)) !== 0).map((size) => `r:SIZE=${size}`);
  if (selections.length === 0) return [];
  // Yosys fails on a cell that has a pin of no bits.
  const selection = `${selections.join(' ')} %% t:$mem_v2 %i r:WR_PORTS>0 %i r:RD_PORTS>0 %i r:ABITS>0 %i`;
  return [`techmap -map ${workspace.add('', template())} ${selection}`];
}
