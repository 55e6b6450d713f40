// The control unit of a multi-cycle 8-bit accumulator machine. A select that nothing listens to in a step is x.
module cpu_sequencer (
    input            clock,
    input            reset,
    input            ready,  // memory has answered
    input      [4:0] opcode,
    input            zero,
    input            carry,
    output reg [1:0] address_from,
    output reg       writes_memory,
    output reg       stores_pc,
    output reg [2:0] alu,
    output reg       loads_accumulator,
    output reg       loads_opcode,
    output reg       loads_pointer,
    output reg [1:0] pc_step,
    output reg       moves_stack,
    output reg       stack_grows
);
  localparam [1:0] PC = 0, POINTER = 1, STACK = 2;
  localparam [1:0] STAY = 0, ADVANCE = 1, TO_POINTER = 2, TO_DATA = 3;
  localparam [2:0] PASS = 0, PLUS = 1, MINUS = 2, BOTH = 3, EITHER = 4, DIFFER = 5, LEFT = 6, RIGHT = 7;
  localparam [4:0] NOP = 0, LDA = 1, LDI = 2, LDN = 3, STA = 4, STN = 5, ADD = 6, ADI = 7, SUB = 8, AND = 9, ORA = 10;
  localparam [4:0] XOR = 11, SHL = 12, SHR = 13, JMP = 14, JZ = 15, JNZ = 16, JC = 17, CALL = 18, RET = 19;
  localparam [4:0] PUSH = 20, POP = 21;

  reg [1:0] step;
  reg       last;

  task compute(input [1:0] from, input [2:0] operation);
    {address_from, alu, loads_accumulator, last} = {from, operation, 2'b11};
  endtask

  task jump_if(input taken);
    {address_from, pc_step, last} = {taken ? PC : 2'bx, taken ? TO_DATA : ADVANCE, 1'b1};
  endtask

  always @* begin
    {address_from, stores_pc, alu, stack_grows} = 7'bx;
    {writes_memory, loads_accumulator, loads_opcode, loads_pointer, pc_step, moves_stack, last} = 8'b0;
    if (step == 0) {address_from, loads_opcode, pc_step} = {PC, 1'b1, ADVANCE};
    else
      case ({step, opcode})
        {2'd1, NOP}: last = 1;
        {2'd1, LDA}, {2'd1, LDN}, {2'd1, STA}, {2'd1, STN}, {2'd1, ADD}, {2'd1, SUB}, {2'd1, AND}, {2'd1, ORA},
        {2'd1, XOR}, {2'd1, CALL}: {address_from, loads_pointer, pc_step} = {PC, 1'b1, ADVANCE};
        {2'd1, LDI}: begin compute(PC, PASS); pc_step = ADVANCE; end
        {2'd1, ADI}: begin compute(PC, PLUS); pc_step = ADVANCE; end
        {2'd1, SHL}: compute(2'bx, LEFT);
        {2'd1, SHR}: compute(2'bx, RIGHT);
        {2'd1, JMP}: jump_if(1);
        {2'd1, JZ}: jump_if(zero);
        {2'd1, JNZ}: jump_if(!zero);
        {2'd1, JC}: jump_if(carry);
        {2'd1, RET}, {2'd1, POP}: {moves_stack, stack_grows} = 2'b10;
        {2'd1, PUSH}: {address_from, writes_memory, stores_pc, moves_stack, stack_grows, last} = {STACK, 5'b10111};
        {2'd2, LDN}, {2'd2, STN}: {address_from, loads_pointer} = {POINTER, 1'b1};
        {2'd2, LDA}, {2'd3, LDN}: compute(POINTER, PASS);
        {2'd2, STA}, {2'd3, STN}: {address_from, writes_memory, stores_pc, last} = {POINTER, 3'b101};
        {2'd2, ADD}: compute(POINTER, PLUS);
        {2'd2, SUB}: compute(POINTER, MINUS);
        {2'd2, AND}: compute(POINTER, BOTH);
        {2'd2, ORA}: compute(POINTER, EITHER);
        {2'd2, XOR}: compute(POINTER, DIFFER);
        {2'd2, POP}: compute(STACK, PASS);
        {2'd2, RET}: {address_from, pc_step, last} = {STACK, TO_DATA, 1'b1};
        {2'd2, CALL}:
          {address_from, pc_step, writes_memory, stores_pc, moves_stack, stack_grows, last} = {STACK, TO_POINTER, 5'h1f};
        default: {writes_memory, loads_accumulator, loads_opcode, loads_pointer, pc_step, moves_stack, last} = 8'bx;
      endcase
  end

  always @(posedge clock)
    if (reset) step <= 0;
    else if (ready) step <= last ? 2'd0 : step + 2'd1;
endmodule
