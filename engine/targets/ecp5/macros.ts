/** The primitives that Yosys declares but has no map for, and that nextpnr does not know. */
export const OTHER_MACROS = `
module INV (input A, output Z);
  LUT4 #(.INIT(16'h00FF)) _TECHMAP_REPLACE_ (.A(1'b0), .B(1'b0), .C(1'b0), .D(A), .Z(Z));
endmodule

module LUT2 (input A, B, output Z);
  parameter [3:0] INIT = 0;
  LUT4 #(.INIT({4{INIT}})) _TECHMAP_REPLACE_ (.A(A), .B(B), .C(1'b0), .D(1'b0), .Z(Z));
endmodule

module DPR16X4C (input [3:0] DI, WAD, RAD, input WCK, WRE, output [3:0] DO);
  parameter INITVAL = "0x0000000000000000";
  // The text has one hexadecimal digit for each word, and the last is the first word's.
  function [63:0] words(input [127:0] text);
    integer word;
    reg [7:0] digit;
    for (word = 0; word < 16; word = word + 1) begin
      digit = text[8 * word +: 8] | 8'h20;
      words[4 * word +: 4] = digit >= "a" && digit <= "f" ? digit - "a" + 10 : digit >= "0" && digit <= "9" ? digit - "0" : 0;
    end
  endfunction
  TRELLIS_DPR16X4 #(.INITVAL(words(INITVAL))) _TECHMAP_REPLACE_ (.DI(DI), .WAD(WAD), .RAD(RAD), .WCK(WCK), .WRE(WRE), .DO(DO));
endmodule
`;
