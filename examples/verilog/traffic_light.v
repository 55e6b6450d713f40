// A crossing with a turn lane and a pedestrian button. Seven of the sixteen codes of `phase` never occur.
module traffic_light (
    input            clock,
    input            reset,
    input            tick,  // once a second
    input            side_waiting,
    input            turn_waiting,
    input            button,
    output reg [2:0] main_lamps,  // red, amber, green
    output reg [2:0] side_lamps,
    output reg       turn_arrow,
    output reg       walk
);
  localparam [3:0] MAIN = 0, MAIN_AMBER = 1, CLEAR_MAIN = 2, SIDE = 3, SIDE_AMBER = 4, CLEAR_SIDE = 5, TURN = 6;
  localparam [3:0] WALK = 7, WALK_ENDS = 8;
  localparam [2:0] RED = 3'b100, AMBER = 3'b010, GREEN = 3'b001;

  reg [3:0] phase = MAIN, next_phase;
  reg [3:0] seconds = 0, next_length;
  reg       pressed = 0;

  always @* begin
    {main_lamps, side_lamps, turn_arrow, walk} = {RED, RED, 2'b00};
    case (phase)
      MAIN: begin
        main_lamps = GREEN;
        {next_phase, next_length} = side_waiting || turn_waiting || pressed ? {MAIN_AMBER, 4'd3} : {MAIN, 4'd0};
      end
      MAIN_AMBER: {main_lamps, next_phase, next_length} = {AMBER, CLEAR_MAIN, 4'd1};
      CLEAR_MAIN: {next_phase, next_length} = pressed ? {WALK, 4'd7} : side_waiting ? {SIDE, 4'd11} : {TURN, 4'd5};
      SIDE: {side_lamps, next_phase, next_length} = {GREEN, SIDE_AMBER, 4'd3};
      SIDE_AMBER: {side_lamps, next_phase, next_length} = {AMBER, CLEAR_SIDE, 4'd1};
      CLEAR_SIDE: {next_phase, next_length} = turn_waiting ? {TURN, 4'd5} : {MAIN, 4'd15};
      TURN: {turn_arrow, next_phase, next_length} = {1'b1, MAIN, 4'd15};
      WALK: {walk, next_phase, next_length} = {1'b1, WALK_ENDS, 4'd6};
      WALK_ENDS: {walk, next_phase, next_length} = {seconds[0], CLEAR_MAIN, 4'd1};
      default: {main_lamps, side_lamps, turn_arrow, walk, next_phase, next_length} = 16'bx;
    endcase
  end

  always @(posedge clock) begin
    if (reset) {phase, seconds} <= {MAIN, 4'd0};
    else if (tick) {phase, seconds} <= seconds == 0 ? {next_phase, next_length} : {phase, seconds - 4'd1};
    pressed <= !reset && !walk && (pressed || button);
  end
endmodule
