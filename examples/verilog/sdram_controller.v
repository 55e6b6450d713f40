// The command sequencer of an SDRAM controller with auto-precharge. Address lines that a command ignores are x.
module sdram_controller (
    input             clock,
    input             reset_n,
    input             powered_up,
    input             refresh_due,
    input             request,
    input             is_write,
    input      [22:0] address,  // bank, row, column
    output reg [ 2:0] command,  // RAS#, CAS#, WE#
    output reg [ 1:0] bank,
    output reg [11:0] lines,
    output reg        drives_data,
    output reg        done,
    output reg        refreshed
);
  localparam [2:0] SET_MODE = 0, REFRESH = 1, PRECHARGE = 2, ACTIVATE = 3, WRITE = 4, READ = 5, NOP = 7;
  localparam [3:0] BOOT = 0, BOOT_PRECHARGE = 1, BOOT_REFRESH_1 = 2, BOOT_REFRESH_2 = 3, BOOT_MODE = 4, IDLE = 5;
  localparam [3:0] REFRESHING = 6, OPENING = 7, READING = 8, CAPTURING = 9, WRITING = 10;
  localparam [11:0] MODE = 12'b00_0_00_010_0_000;  // CAS latency 2, bursts of 1

  reg [3:0] state, next_state;
  reg [2:0] delay, next_delay;

  always @* begin
    {command, bank, lines} = {NOP, 14'bx};
    {drives_data, done, refreshed} = 3'b0;
    {next_state, next_delay} = {state, 3'd0};
    if (delay != 0) next_delay = delay - 3'd1;
    else
      case (state)
        BOOT: if (powered_up) next_state = BOOT_PRECHARGE;
        BOOT_PRECHARGE: {command, lines[10], next_state, next_delay} = {PRECHARGE, 1'b1, BOOT_REFRESH_1, 3'd2};
        BOOT_REFRESH_1: {command, next_state, next_delay} = {REFRESH, BOOT_REFRESH_2, 3'd6};
        BOOT_REFRESH_2: {command, next_state, next_delay} = {REFRESH, BOOT_MODE, 3'd6};
        BOOT_MODE: {command, bank, lines, next_state, next_delay} = {SET_MODE, 2'b0, MODE, IDLE, 3'd1};
        IDLE: next_state = refresh_due ? REFRESHING : request ? OPENING : IDLE;
        REFRESHING: {command, refreshed, next_state, next_delay} = {REFRESH, 1'b1, IDLE, 3'd6};
        OPENING: begin
          {command, bank, lines} = {ACTIVATE, address[22:9]};
          {next_state, next_delay} = {is_write ? WRITING : READING, 3'd1};
        end
        READING: begin
          {command, bank, lines} = {READ, address[22:21], 3'bx1x, address[8:0]};
          {next_state, next_delay} = {CAPTURING, 3'd1};
        end
        CAPTURING: {done, next_state} = {1'b1, IDLE};
        WRITING: begin
          {command, bank, lines} = {WRITE, address[22:21], 3'bx1x, address[8:0]};
          {drives_data, done, next_state, next_delay} = {2'b11, IDLE, 3'd3};
        end
        default: {command, drives_data, done, refreshed, next_state, next_delay} = 13'bx;
      endcase
  end

  always @(posedge clock or negedge reset_n)
    if (!reset_n) {state, delay} <= {BOOT, 3'd0};
    else {state, delay} <= {next_state, next_delay};
endmodule
