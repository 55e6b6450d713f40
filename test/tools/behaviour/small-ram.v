// A small block RAM that does not begin at word 0 keeps its last word.
module top(input clk, we, wf, input [2:0] to, at, input [1:0] d, output reg [1:0] y);
  (* ram_style = "block" *) reg [1:0] words [1:4];
  integer k;
  initial for (k = 1; k <= 4; k = k + 1) words[k] = 0;
  always @(posedge clk) begin
    if (we) words[to][1] <= d[1];
    if (wf) words[to][0] <= d[0];
    y <= words[at];
  end
endmodule
