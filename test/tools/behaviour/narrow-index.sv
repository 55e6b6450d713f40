// An index with too few bits for its array writes only the word that it names.
module top(input clk, we, input [1:0] low, input [3:0] at, d, output [3:0] y);
  logic [3:0] words [0:15];
  initial for (int k = 0; k < 16; k++) words[k] = 4'(k);
  always @(posedge clk) if (we) words[low] <= d;
  assign y = words[at];
endmodule
