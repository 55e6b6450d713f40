// Every way to let go of a pin.
`define OFF 2'bz
module pad #(parameter IDLE = 1'bz) (input oe, d, inout io, output seen);
  assign io = oe ? d : IDLE;
  assign seen = io;
endmodule
module deep(input clk, oe, d, inout io, output reg sampled);
  pad inner (oe, d, io, );
  always @(posedge clk) sampled <= io;
endmodule
module pass(input [1:0] a, output [1:0] y); assign y = a; endmodule
module talker(input oe, input [1:0] d, output [1:0] bus, output [1:0] heard);
  assign bus = oe ? d : 2'b??;
  assign heard = ~bus;
endmodule
(* keep_hierarchy *)
module store(input clk, load, oe, input [1:0] d, output reg [1:0] q);
  always @(posedge clk) if (load) q <= oe ? d : 2'bz;
endmodule
module top(
  input clk, rst, oe, other, input [1:0] d, s,
  inout watched, inout [2:0] mixed, inout drain, inout nested, inout gate,
  output never, output reg edge_, output [1:0] named, macro, called, passed, bus, heard, kept,
  output reg [1:0] registered, cleared, chosen, latched, output reg [3:0] one_hot,
  output [2:0] mixed_seen, output drain_seen, sampled, picked, inverted, output [1:0] steady
);
  localparam [1:0] OFF = 2'bzz;
  function [1:0] drive(input on, input [1:0] value); drive = on ? value : 2'b??; endfunction

  assign watched = 1'bz, never = 1'bz;
  always @(posedge clk) edge_ <= watched;
  assign mixed = {1'bz, oe ? d[0] : 1'bz, d[1]}, mixed_seen = mixed;
  assign drain = oe ? 1'b0 : 1'bz;
  pad second (other, 1'b0, drain, drain_seen);
  deep down (clk, oe, d[0], nested, sampled);
  bufif0 (gate, d[1], oe);
  notif1 (inverted, d[0], oe);

  wire [1:0] off = OFF;
  assign named = oe ? d : other ? s : off;
  assign macro = oe ? `OFF : d, called = drive(oe, d);
  pass through (drive(other, s), passed);
  talker first (s == 1, d, bus, heard), last (s == 2, ~d, bus, );
  assign picked = mixed_bus[s[0]];
  wire [1:0] mixed_bus = {d[0], oe ? d[1] : 1'bz};
  assign steady = {oe ? d[0] : 1'bz, d[1]} & 2'b01;

  store held (clk, other, oe, d, kept);
  always @(posedge clk) if (oe) registered <= d; else registered <= 2'bz;
  always @(posedge clk or posedge rst) if (rst) cleared <= 2'bz; else if (s == 3) cleared <= d;
  always @* case (s) 0: chosen = d; 1: chosen = {1'bz, d[0]}; 2: chosen = OFF; default: chosen = 0; endcase
  always @* if (!clk) latched = oe ? d : 2'bz;
  always @* begin one_hot = 4'bz; one_hot[s] = d[0]; end
endmodule
