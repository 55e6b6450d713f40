import { range } from '../../support/arrays.ts';
import type { RamFlow } from '../yosys-flow.ts';

const BITS = 4096;
const INITS = range(16).map((row) => `INIT_${row.toString(16).toUpperCase()}`);
const EDGES = ['', 'N'];

const nameOf = (read: string, write: string): string => `SB_RAM40_4K${read && 'NR'}${write && 'NW'}`;
const forAllEdges = (text: (read: string, write: string) => string): string =>
  EDGES.flatMap((read) => EDGES.map((write) => text(read, write))).join('\n');

const DECLARATIONS = `${forAllEdges(
  (read, write) => `module ${nameOf(read, write)} (
  output [15:0] RDATA, input RCLK${read}, RCLKE, RE, input [10:0] RADDR,
  input WCLK${write}, WCLKE, WE, input [10:0] WADDR, input [15:0] MASK, WDATA);
  parameter WRITE_MODE = 0, READ_MODE = 0, ${INITS.map((name) => `${name} = 256'h0`).join(', ')};
endmodule`,
)}
module SB_SPRAM256KA (input [13:0] ADDRESS, input [15:0] DATAIN, input [3:0] MASKWREN,
  input WREN, CHIPSELECT, CLOCK, STANDBY, SLEEP, POWEROFF, output [15:0] DATAOUT);
endmodule
`;

const reversed = (bit: number): number => ((bit & 1) << 3) | ((bit & 2) << 1) | ((bit & 4) >> 1) | (bit >> 3);

/** The bits of one of the block's 16-bit buses that a port of some width uses, the highest first. */
function lanes(bus: string, width: number): string {
  const first = Math.max(0, 8 / width - 1);
  return `{${range(width)
    .map((bit) => `${bus}[${first + reversed(width - 1 - bit)}]`)
    .join(', ')}}`;
}

const byWidth = (port: string, text: (width: number) => string): string =>
  [2, 4, 8, 16].map((width) => `if (PORT_${port}_WIDTH == ${width}) assign ${text(width)};`).join('\n');

/** The contents with the order of the bits of each 16-bit word changed as the buses' is. An x stays an x. */
const REORDERED = [...new Set(range(16).map((bit) => reversed(bit) - bit))]
  .map((distance) => {
    const mask = range(16).map((bit) => Number(reversed(15 - bit) - (15 - bit) === distance));
    const moved = distance < 0 ? `{INIT, ${-distance}'b0}` : `INIT[${BITS - 1}:${distance}]`;
    return `${moved} & {${BITS / 16}{16'b${mask.join('')}}}`;
  })
  .join(' | ');

/** Gives the same cells as Yosys's `brams_map.v`, which takes most of a second for each block to move its contents bit by bit. */
const MAP = `module $__ICE40_RAM4K_ (...);
parameter [${BITS - 1}:0] INIT = 0;
parameter OPTION_HAS_BE = 1, PORT_R_WIDTH = 16, PORT_W_WIDTH = 16, PORT_W_WR_BE_WIDTH = 16;
parameter PORT_R_CLK_POL = 1, PORT_W_CLK_POL = 1;
input PORT_R_CLK, PORT_R_RD_EN, PORT_W_CLK, PORT_W_WR_EN;
input [10:0] PORT_R_ADDR, PORT_W_ADDR;
input [15:0] PORT_W_WR_BE;
input [PORT_W_WIDTH-1:0] PORT_W_WR_DATA;
output [PORT_R_WIDTH-1:0] PORT_R_RD_DATA;
wire [15:0] RDATA, WDATA, MASK;
wire [10:0] RADDR = {PORT_R_ADDR[0], PORT_R_ADDR[1], PORT_R_ADDR[2], PORT_R_ADDR[10:3]};
wire [10:0] WADDR = {PORT_W_ADDR[0], PORT_W_ADDR[1], PORT_W_ADDR[2], PORT_W_ADDR[10:3]};
localparam [${BITS - 1}:0] WORDS = ${REORDERED};
localparam [1:0] READ_MODE = 4 - $clog2(PORT_R_WIDTH), WRITE_MODE = 4 - $clog2(PORT_W_WIDTH);
${byWidth('R', (width) => `PORT_R_RD_DATA = ${lanes('RDATA', width)}`)}
${byWidth('W', (width) => `${lanes('WDATA', width)} = PORT_W_WR_DATA`)}
if (PORT_W_WIDTH == 16) assign MASK = ~{${range(16)
  .map((bit) => `PORT_W_WR_BE[${reversed(15 - bit)}]`)
  .join(', ')}};
${forAllEdges(
  (read, write) => `if (${read && '!'}PORT_R_CLK_POL && ${write && '!'}PORT_W_CLK_POL) ${nameOf(read, write)} #(
  ${INITS.map((name, row) => `.${name}(WORDS[${256 * row + 255}:${256 * row}])`).join(', ')},
  .READ_MODE(READ_MODE), .WRITE_MODE(WRITE_MODE)
) _TECHMAP_REPLACE_ (
  .RDATA(RDATA), .RCLK${read}(PORT_R_CLK), .RCLKE(PORT_R_RD_EN), .RE(1'b1), .RADDR(RADDR),
  .WDATA(WDATA), .WCLK${write}(PORT_W_CLK), .WCLKE(PORT_W_WR_EN), .WE(1'b1), .WADDR(WADDR), .MASK(MASK));`,
)}
endmodule
`;

export const ram: RamFlow = {
  declarations: DECLARATIONS,
  kinds: '-lib +/ice40/brams.txt -lib +/ice40/spram.txt -no-auto-huge',
  maps: ['+/ice40/spram_map.v'],
  blockMap: MAP,
};
