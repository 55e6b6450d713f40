// A condition on a net that nothing drives takes the else or the default.
module count(input clk, rst, rst_n, clear, hold_n, input [1:0] mode, input [2:0] d, output reg [2:0] n, kept, picked);
  always @(posedge clk) if (rst || clear) n <= 0; else if (!hold_n) n <= n; else n <= n + 1;
  always @(posedge clk or negedge rst_n) if (!rst_n) kept <= 7; else kept <= d;
  always @* case ({mode, d[0]}) 3'b000: picked = 1; 3'b001, 3'b011: picked = 2; 3'b110: picked = 3; default: picked = d; endcase
endmodule
module top(input clk, rst, input [2:0] d, output [2:0] n, kept, picked, output reg [2:0] local_);
  wire forgotten;
  count it (.clk(clk), .rst(rst), .clear(), .d(d), .n(n), .kept(kept), .picked(picked));
  always @* if (~forgotten & d[1]) local_ = 0; else local_ = d;
endmodule
