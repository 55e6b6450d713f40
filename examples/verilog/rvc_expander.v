// Expands a compressed RISC-V instruction (RV32C, integer only) to its 32-bit form. Reserved encodings give x.
module rvc_expander (
    input      [15:0] c,
    output reg [31:0] instruction
);
  localparam [6:0] LOAD = 7'h03, IMMEDIATE = 7'h13, STORE = 7'h23, REGISTER = 7'h33;
  localparam [6:0] LUI = 7'h37, BRANCH = 7'h63, JALR = 7'h67, JAL = 7'h6f;
  localparam [4:0] X0 = 0, RA = 1, SP = 2;

  wire [ 4:0] rd = c[11:7], rs2 = c[6:2];
  wire [ 4:0] rs1_short = {2'b01, c[9:7]}, rs2_short = {2'b01, c[4:2]};
  wire [11:0] small_value = {{7{c[12]}}, c[6:2]};
  wire [19:0] jump_offset = {c[12], c[8], c[10:9], c[6], c[7], c[2], c[11], c[5:3], {9{c[12]}}};

  always @*
    casez (c)
      16'b000_???????????_00: instruction = {2'b0, c[10:7], c[12:11], c[5], c[6], 2'b0, SP, 3'd0, rs2_short, IMMEDIATE};
      16'b010_???????????_00: instruction = {5'b0, c[5], c[12:10], c[6], 2'b0, rs1_short, 3'd2, rs2_short, LOAD};
      16'b110_???????????_00: instruction = {5'b0, c[5], c[12], rs2_short, rs1_short, 3'd2, c[11:10], c[6], 2'b0, STORE};
      16'b000_???????????_01: instruction = {small_value, rd, 3'd0, rd, IMMEDIATE};
      16'b001_???????????_01: instruction = {jump_offset, RA, JAL};
      16'b010_???????????_01: instruction = {small_value, X0, 3'd0, rd, IMMEDIATE};
      16'b011_???????????_01:
        if (rd == SP) instruction = {{3{c[12]}}, c[4:3], c[5], c[2], c[6], 4'b0, SP, 3'd0, SP, IMMEDIATE};
        else instruction = {{8{c[12]}}, small_value, rd, LUI};
      16'b100_00?????????_01: instruction = {1'b0, c[10], 5'b0, c[6:2], rs1_short, 3'd5, rs1_short, IMMEDIATE};
      16'b100_?10????????_01: instruction = {small_value, rs1_short, 3'd7, rs1_short, IMMEDIATE};
      16'b100_011???00???_01: instruction = {7'h20, rs2_short, rs1_short, 3'd0, rs1_short, REGISTER};
      16'b100_011???01???_01: instruction = {7'h00, rs2_short, rs1_short, 3'd4, rs1_short, REGISTER};
      16'b100_011???10???_01: instruction = {7'h00, rs2_short, rs1_short, 3'd6, rs1_short, REGISTER};
      16'b100_011???11???_01: instruction = {7'h00, rs2_short, rs1_short, 3'd7, rs1_short, REGISTER};
      16'b101_???????????_01: instruction = {jump_offset, X0, JAL};
      16'b11?_???????????_01:
        instruction = {{4{c[12]}}, c[6:5], c[2], X0, rs1_short, 2'b0, c[13], c[11:10], c[4:3], c[12], BRANCH};
      16'b000_0??????????_10: instruction = {7'b0, c[6:2], rd, 3'd1, rd, IMMEDIATE};
      16'b010_???????????_10: instruction = {4'b0, c[3:2], c[12], c[6:4], 2'b0, SP, 3'd2, rd, LOAD};
      16'b100_0??????????_10:
        if (rs2 == X0) instruction = {12'b0, rd, 3'd0, X0, JALR};
        else instruction = {7'b0, rs2, X0, 3'd0, rd, REGISTER};
      16'b100_1??????????_10:
        if (rs2 != X0) instruction = {7'b0, rs2, rd, 3'd0, rd, REGISTER};
        else if (rd != X0) instruction = {12'b0, rd, 3'd0, RA, JALR};
        else instruction = 32'h00100073;  // ebreak
      16'b110_???????????_10: instruction = {4'b0, c[8:7], c[12], rs2, SP, 3'd2, c[11:9], 2'b0, STORE};
      default: instruction = 32'bx;
    endcase
endmodule
