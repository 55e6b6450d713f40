// The control signals of an RV32I core. A signal that an instruction does not use is x, and so is everything for an
// instruction that the core never fetches.
module rv32i_decoder (
    input      [31:0] instruction,
    output reg [ 3:0] alu_operation,
    output reg [ 1:0] operand_a,
    output reg        operand_b_is_immediate,
    output reg [31:0] immediate,
    output reg        writes_register,
    output reg [ 1:0] result,
    output reg        loads,
    output reg        stores,
    output reg [ 1:0] access_size,
    output reg        load_is_unsigned,
    output reg        branches,
    output reg [ 2:0] condition,
    output reg        jumps,
    output reg        traps
);
  localparam [3:0] ADD = 0, SUB = 1, AND = 2, OR = 3, XOR = 4, SLT = 5, SLTU = 6, SLL = 7, SRL = 8, SRA = 9;
  localparam [1:0] RS1 = 0, PC = 1, ZERO = 2;
  localparam [1:0] ALU = 0, MEMORY = 1, NEXT_PC = 2;
  localparam [2:0] EQ = 0, NE = 1, LT = 2, GE = 3, LTU = 4, GEU = 5;

  wire [31:0] i = instruction;
  wire [31:0] i_type = {{20{i[31]}}, i[31:20]};
  wire [31:0] s_type = {{20{i[31]}}, i[31:25], i[11:7]};
  wire [31:0] b_type = {{20{i[31]}}, i[7], i[30:25], i[11:8], 1'b0};
  wire [31:0] u_type = {i[31:12], 12'b0};
  wire [31:0] j_type = {{12{i[31]}}, i[19:12], i[20], i[30:21], 1'b0};
  wire [31:0] shift = {27'bx, i[24:20]};

  task compute(input [3:0] operation, input [1:0] a, input b_is_immediate, input [31:0] value);
    {alu_operation, operand_a, operand_b_is_immediate, immediate} = {operation, a, b_is_immediate, value};
  endtask

  task arithmetic(input [3:0] operation, input [1:0] a, input b_is_immediate, input [31:0] value);
    begin
      compute(operation, a, b_is_immediate, value);
      {writes_register, result} = {1'b1, ALU};
    end
  endtask

  task jump(input [1:0] base, input [31:0] offset);
    begin
      compute(ADD, base, 1, offset);
      {writes_register, result, jumps} = {1'b1, NEXT_PC, 1'b1};
    end
  endtask

  task branch(input [2:0] when);
    begin
      compute(ADD, PC, 1, b_type);
      {branches, condition} = {1'b1, when};
    end
  endtask

  task load(input [1:0] size, input is_unsigned);
    begin
      compute(ADD, RS1, 1, i_type);
      {writes_register, result, loads, access_size, load_is_unsigned} = {1'b1, MEMORY, 1'b1, size, is_unsigned};
    end
  endtask

  task store(input [1:0] size);
    begin
      compute(ADD, RS1, 1, s_type);
      {stores, access_size} = {1'b1, size};
    end
  endtask

  always @* begin
    compute(4'bx, 2'bx, 1'bx, 32'bx);
    {result, access_size, load_is_unsigned, condition} = 8'bx;
    {writes_register, loads, stores, branches, jumps, traps} = 6'b0;
    casez ({i[31:25], i[14:12], i[6:0]})
      17'b???????_???_0110111: arithmetic(ADD, ZERO, 1, u_type);  // lui
      17'b???????_???_0010111: arithmetic(ADD, PC, 1, u_type);  // auipc
      17'b???????_???_1101111: jump(PC, j_type);
      17'b???????_000_1100111: jump(RS1, i_type);
      17'b???????_000_1100011: branch(EQ);
      17'b???????_001_1100011: branch(NE);
      17'b???????_100_1100011: branch(LT);
      17'b???????_101_1100011: branch(GE);
      17'b???????_110_1100011: branch(LTU);
      17'b???????_111_1100011: branch(GEU);
      17'b???????_000_0000011: load(0, 0);
      17'b???????_001_0000011: load(1, 0);
      17'b???????_010_0000011: load(2, 1'bx);
      17'b???????_100_0000011: load(0, 1);
      17'b???????_101_0000011: load(1, 1);
      17'b???????_000_0100011: store(0);
      17'b???????_001_0100011: store(1);
      17'b???????_010_0100011: store(2);
      17'b???????_000_0010011: arithmetic(ADD, RS1, 1, i_type);
      17'b???????_010_0010011: arithmetic(SLT, RS1, 1, i_type);
      17'b???????_011_0010011: arithmetic(SLTU, RS1, 1, i_type);
      17'b???????_100_0010011: arithmetic(XOR, RS1, 1, i_type);
      17'b???????_110_0010011: arithmetic(OR, RS1, 1, i_type);
      17'b???????_111_0010011: arithmetic(AND, RS1, 1, i_type);
      17'b0000000_001_0010011: arithmetic(SLL, RS1, 1, shift);
      17'b0000000_101_0010011: arithmetic(SRL, RS1, 1, shift);
      17'b0100000_101_0010011: arithmetic(SRA, RS1, 1, shift);
      17'b0000000_000_0110011: arithmetic(ADD, RS1, 0, 32'bx);
      17'b0100000_000_0110011: arithmetic(SUB, RS1, 0, 32'bx);
      17'b0000000_001_0110011: arithmetic(SLL, RS1, 0, 32'bx);
      17'b0000000_010_0110011: arithmetic(SLT, RS1, 0, 32'bx);
      17'b0000000_011_0110011: arithmetic(SLTU, RS1, 0, 32'bx);
      17'b0000000_100_0110011: arithmetic(XOR, RS1, 0, 32'bx);
      17'b0000000_101_0110011: arithmetic(SRL, RS1, 0, 32'bx);
      17'b0100000_101_0110011: arithmetic(SRA, RS1, 0, 32'bx);
      17'b0000000_110_0110011: arithmetic(OR, RS1, 0, 32'bx);
      17'b0000000_111_0110011: arithmetic(AND, RS1, 0, 32'bx);
      17'b???????_000_0001111: ;  // fence
      17'b0000000_000_1110011: traps = 1;  // ecall, ebreak
      default: {writes_register, loads, stores, branches, jumps, traps} = 6'bx;
    endcase
  end
endmodule
