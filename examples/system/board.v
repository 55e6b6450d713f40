// A small computer for an iCE40 HX8K on a board with a 12 MHz oscillator. It greets over the serial line, echoes what it
// receives, shows that on the LEDs, and drives or reads eight pins.
module board (
    input        oscillator,
    input        serial_in,
    output       serial_out,
    output [7:0] leds,
    inout  [7:0] pins
);
  // 12 MHz x 64 / 16 = 48 MHz.
  wire clock, locked;
  SB_PLL40_CORE #(
      .FEEDBACK_PATH("SIMPLE"),
      .DIVR(4'd0),
      .DIVF(7'd63),
      .DIVQ(3'd4),
      .FILTER_RANGE(3'd1)
  ) pll (
      .REFERENCECLK(oscillator),
      .PLLOUTGLOBAL(clock),
      .LOCK(locked),
      .RESETB(1'b1),
      .BYPASS(1'b0)
  );

  system #(
      .CLOCKS_PER_BIT(48_000_000 / 1_000_000)
  ) system (
      .clock(clock),
      .ready(locked),
      .serial_in(serial_in),
      .serial_out(serial_out),
      .leds(leds),
      .pins(pins)
  );
endmodule
