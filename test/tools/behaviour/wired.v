// Nets with several drivers, which both readers take.
module device(input low, inout line, output seen);
  assign line = low ? 1'b0 : 1'bz;
  assign seen = line;
endmodule
module resistor(inout line); pullup up (line); endmodule
module top(
  input clk, input [3:0] a, input [1:0] d, inout pin,
  output up, seen, far, down, output reg stored, output all, any, output [1:0] both, output pin_seen, lonely
);
  wire line, other, low, alone;
  pullup one (line);
  device first (a[0], line, seen), second (a[1], line, ), third (a[2], other, far), outer (a[3], pin, pin_seen);
  resistor pulls (other);
  pulldown two (low);
  pullup three (alone);
  bufif1 (low, d[0], a[0]);
  assign up = line, down = low, lonely = alone;
  always @(posedge clk) stored <= line;

  wand and_net;
  wor or_net;
  wand [1:0] and_bus;
  assign and_net = a[0] ? d[0] : 1'bz, and_net = a[1] ? d[1] : 1'bz;
  assign or_net = a[0] ? d[0] : 1'bz, or_net = d[1];
  assign and_bus = a[2] ? d : 2'bz, and_bus[0] = a[3], and_bus[1] = a[0] ? a[1] : 1'bz;
  assign all = and_net, any = or_net, both = and_bus;
endmodule
