// The uses of z that slang loses, and for which Yosys's own reader takes over.
module top(input clk, input [2:0] d, output reg started = 1'bz, output is_off);
  wire line = d[0] ? d[1] : 1'bz;
  assign is_off = line === 1'bz;
  always @(posedge clk) if (d == 3) started <= !is_off;
endmodule
