// Every edge, enable, reset and initial value that all four families can build.
module registers (
    input clock, enable, reset, a, b,
    output reg plain = 0, output reg starts_high = 1, output reg falling = 0, output reg enabled = 0, output reg enabled_low = 1,
    output reg cleared = 0, output reg set = 1, output reg crossed = 1, output reg crossed_enabled = 0, output reg cleared_low = 0, output reg reset_if_enabled = 0,
    output reg async_cleared = 0, output reg async_set_low = 1, output reg falling_all = 1, output reg divided = 0, output reg gated = 0, output reg unset,
    output reg [3:0] count = 4'b0110,
    output mixed
);
  always @(posedge clock) begin
    plain <= a & ~b;
    starts_high <= a ^ plain;
    if (enable) enabled <= a | starts_high;
    if (!enable) enabled_low <= b;
    if (reset) cleared <= 0; else if (enable) cleared <= a;
    if (reset) set <= 1; else set <= b;
    if (reset) crossed <= 0; else crossed <= a;
    if (reset) crossed_enabled <= 1; else if (enable) crossed_enabled <= b ^ a;
    if (!reset) cleared_low <= 0; else if (!enable) cleared_low <= b;
    if (enable) reset_if_enabled <= reset ? 1'b0 : a;
    if (reset && b) count <= 4'b0011; else if (a && !enable) count <= count + 4'd1;
    unset <= a;
  end
  always @(negedge clock) falling <= a;
  always @(posedge clock or posedge reset) if (reset) async_cleared <= 0; else if (enable) async_cleared <= a;
  always @(posedge clock or negedge reset) if (!reset) async_set_low <= 1; else async_set_low <= b;
  always @(negedge clock or posedge reset) if (reset) falling_all <= 1; else if (!enable) falling_all <= a;
  always @(posedge plain) divided <= ~divided;
  wire both = clock & b;
  always @(negedge both) gated <= a;
  assign mixed = starts_high ? enabled_low : ~set & a;
endmodule
