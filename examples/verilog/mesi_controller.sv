// The transitions of one line of a snooping MESI cache, transient states included. What the protocol rules out is x.
module mesi_controller (
    input  logic [3:0] state,
    input  logic [3:0] request,
    input  logic       shared,  // another cache holds the line
    output logic [3:0] next_state,
    output logic       issues,
    output logic [1:0] bus_command,
    output logic       supplies_data,
    output logic       asserts_shared,
    output logic       fills,
    output logic       completes,
    output logic       stalls
);
  // IS_A waits for the bus on the way from I to S, IS_D for the data; and so on.
  localparam logic [3:0] I = 0, S = 1, E = 2, M = 3, IS_A = 4, IS_D = 5, IM_A = 6, IM_D = 7, SM_A = 8, MI_A = 9, II_A = 10;
  localparam logic [3:0] LOAD = 0, STORE = 1, EVICT = 2, GRANT = 3, DATA = 4, OTHER_READ = 5, OTHER_WRITE = 6;
  localparam logic [3:0] OTHER_UPGRADE = 7, OTHER_PUT = 8;
  localparam logic [1:0] READ = 0, WRITE = 1, UPGRADE = 2, PUT = 3;

  always_comb begin
    next_state = state;
    bus_command = 'x;
    {issues, supplies_data, asserts_shared, fills, completes, stalls} = '0;
    case ({state, request})
      {I, LOAD}: {next_state, issues, bus_command} = {IS_A, 1'b1, READ};
      {I, STORE}: {next_state, issues, bus_command} = {IM_A, 1'b1, WRITE};
      {S, STORE}: {next_state, issues, bus_command} = {SM_A, 1'b1, UPGRADE};
      {M, EVICT}: {next_state, issues, bus_command} = {MI_A, 1'b1, PUT};
      {S, LOAD}, {E, LOAD}, {M, LOAD}, {M, STORE}, {SM_A, LOAD}, {MI_A, LOAD}: completes = 1;
      {E, STORE}, {SM_A, GRANT}: {next_state, completes} = {M, 1'b1};
      {S, EVICT}, {E, EVICT}, {II_A, GRANT}: {next_state, completes} = {I, 1'b1};
      {S, OTHER_READ}, {SM_A, OTHER_READ}: asserts_shared = 1;
      {E, OTHER_READ}, {M, OTHER_READ}: {next_state, supplies_data, asserts_shared} = {S, 2'b11};
      {S, OTHER_WRITE}, {S, OTHER_UPGRADE}: {next_state, asserts_shared} = {I, 1'bx};
      {E, OTHER_WRITE}, {M, OTHER_WRITE}: {next_state, supplies_data, asserts_shared} = {I, 2'b1x};
      {IS_A, GRANT}: next_state = IS_D;
      {IM_A, GRANT}: next_state = IM_D;
      {IS_D, DATA}: {next_state, fills, completes} = {shared ? S : E, 2'b11};
      {IM_D, DATA}: {next_state, fills, completes} = {M, 2'b11};
      {SM_A, OTHER_WRITE}, {SM_A, OTHER_UPGRADE}: {next_state, issues, bus_command} = {IM_A, 1'b1, WRITE};
      {MI_A, GRANT}: {next_state, supplies_data, completes} = {I, 2'b11};
      {MI_A, OTHER_READ}, {MI_A, OTHER_WRITE}: {next_state, supplies_data} = {II_A, 1'b1};
      {I, OTHER_READ}, {I, OTHER_WRITE}, {I, OTHER_UPGRADE}, {I, OTHER_PUT},
      {IS_A, OTHER_READ}, {IS_A, OTHER_WRITE}, {IS_A, OTHER_UPGRADE}, {IS_A, OTHER_PUT},
      {IM_A, OTHER_READ}, {IM_A, OTHER_WRITE}, {IM_A, OTHER_UPGRADE}, {IM_A, OTHER_PUT},
      {II_A, OTHER_READ}, {II_A, OTHER_WRITE}, {II_A, OTHER_UPGRADE}, {II_A, OTHER_PUT}: ;
      {IS_A, LOAD}, {IS_A, STORE}, {IS_D, LOAD}, {IS_D, STORE}, {IM_A, LOAD}, {IM_A, STORE}, {IM_D, LOAD},
      {IM_D, STORE}, {SM_A, STORE}, {MI_A, STORE}, {II_A, LOAD}, {II_A, STORE}: stalls = 1;
      default: {next_state, issues, supplies_data, asserts_shared, fills, completes, stalls} = 'x;
    endcase
  end
endmodule
