// A 16-bit processor with an accumulator and an index register. An instruction is an operation in its top four bits, and
// an address or a constant in the other twelve. The memory answers a cycle after it is given an address.
module processor (
    input             clock,
    input             reset,
    output reg [11:0] address,
    output            reads,
    output            writes,
    output     [15:0] write_data,
    input      [15:0] read_data
);
  localparam CONSTANT = 0, LOAD = 1, LOAD_NEXT = 2, STORE = 3, ADD = 4, SUBTRACT = 5, AND = 6, OR = 7, XOR = 8;
  localparam SHIFT = 9, INDEX = 10, JUMP = 11, JUMP_ZERO = 12, JUMP_NOT_ZERO = 13, JUMP_BELOW = 14;
  localparam FETCH = 0, DECODE = 1, ACCESS = 2, EXECUTE = 3;

  reg [1:0] state;
  reg [9:0] counter = 0, index = 0;
  reg [15:0] accumulator = 0;
  reg [3:0] operation = 0;
  reg [11:0] operand = 0;
  reg borrow = 0;

  assign write_data = accumulator;
  assign writes = state == ACCESS && operation == STORE;
  assign reads = state == ACCESS && operation == LOAD;
  always @*
    case (state)
      FETCH: address = counter;
      ACCESS: address = operation == LOAD_NEXT ? index : operand;
      default: address = 12'bx;
    endcase

  wire subtracts = operation == SUBTRACT;
  wire [16:0] sum = accumulator + (subtracts ? ~read_data & 16'hffff : read_data) + subtracts;
  reg [15:0] result;
  always @*
    case (operation)
      CONSTANT: result = operand;
      LOAD, LOAD_NEXT: result = read_data;
      ADD, SUBTRACT: result = sum[15:0];
      AND: result = accumulator & read_data;
      OR: result = accumulator | read_data;
      XOR: result = accumulator ^ read_data;
      SHIFT: result = operand[0] ? accumulator >> 1 : accumulator << 1;
      default: result = 16'bx;
    endcase

  reg jumps;
  always @*
    case (operation)
      JUMP: jumps = 1;
      JUMP_ZERO: jumps = accumulator == 0;
      JUMP_NOT_ZERO: jumps = accumulator != 0;
      JUMP_BELOW: jumps = borrow;
      default: jumps = 0;
    endcase

  always @(posedge clock)
    if (reset) begin
      state   <= FETCH;
      counter <= 0;
    end else
      case (state)
        FETCH: begin
          counter <= counter + 1;
          state   <= DECODE;
        end
        DECODE: begin
          {operation, operand} <= read_data;
          state <= ACCESS;
        end
        ACCESS: begin
          if (jumps) counter <= operand[9:0];
          if (operation == INDEX) index <= operand[9:0];
          if (operation == LOAD_NEXT) index <= index + 1;
          state <= operation == STORE || operation >= INDEX ? FETCH : EXECUTE;
        end
        EXECUTE: begin
          accumulator <= result;
          if (subtracts) borrow <= !sum[16];
          state <= FETCH;
        end
      endcase
endmodule
