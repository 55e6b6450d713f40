// Small, but with much of what timing closure has to keep in place: carry chains, a block RAM, enables and resets of
// many flip-flops, both clock edges, an unused input, and a path that is worth mapping again.
module checksum (input clock, input clear, input take, input [7:0] data, output reg [15:0] sum = 0);
  always @(posedge clock)
    if (clear) sum <= 0;
    else if (take) sum <= {sum[14:0], sum[15]} + data;
endmodule

module packets (input clock, spare, input [7:0] in, output [7:0] out);
  reg [7:0] data = 0, length = 0, read = 0, late = 0;
  reg [5:0] address = 0;
  reg [7:0] memory [0:63];
  reg [7:0] stored;
  reg [6:0] age = 0;
  wire [15:0] sum;
  wire ends = length == data || (sum[7:0] > data && sum[15:12] == length[3:0]);
  wire take = ^(data & length) || ends;
  checksum check (clock, ends && data[0], take, data, sum);
  always @(posedge clock) begin
    data <= in;
    length <= ends ? sum[11:4] : length + 1;
    address <= address + 1;
    memory[address] <= data;
    stored <= memory[address ^ 6'd21];
    if (!age[6]) age <= age + 1;
    if (age[6] && address[0]) read <= stored;
  end
  always @(negedge clock) late <= read;
  assign out = late ^ sum[7:0] ^ sum[15:8];
endmodule
