const pins = (name, count) => Array.from({ length: count }, (_, bit) => `${name}${count - 1 - bit}`).join();
const factor = (bits, top, signed) => `$signed({${signed} & ${top}, ${bits}})`;
const gowinModel = (width) => `module MULT${width}X${width} (input CLK, CE, RESET, ASIGN, BSIGN, ASEL, BSEL,
  input [${width - 1}:0] A, B, SIA, SIB, output [${2 * width - 1}:0] DOUT);
  assign DOUT = ${factor('A', `A[${width - 1}]`, 'ASIGN')} * ${factor('B', `B[${width - 1}]`, 'BSIGN')}; endmodule\n`;

/** Yosys has no models of these multipliers. They are used without registers. */
export const MULTIPLIER_MODELS = {
  ecp5: `module MULT18X18D (input ${['A', 'B', 'C'].map((pin) => pins(pin, 18))}, SIGNEDA, SIGNEDB, SOURCEA, SOURCEB,
    output ${pins('P', 36)});
    assign {${pins('P', 36)}} = ${factor(pins('A', 18), 'A17', 'SIGNEDA')} * ${factor(pins('B', 18), 'B17', 'SIGNEDB')}; endmodule`,
  gowin: [9, 18, 36].map(gowinModel).join(''),
};
