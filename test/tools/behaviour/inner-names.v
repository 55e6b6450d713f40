// Names that reach into other modules, and real parameters with more than six decimals.
module tick #(parameter real PERIOD = 1.0, STEP = 1.0) (input clk, rst, output reg t);
  localparam integer N = $rtoi(PERIOD / STEP + 0.5);
  reg [3:0] n;
  reg [1:0] seen [0:1];
  always @(posedge clk) begin n <= #1 rst || n == N - 1 ? 0 : n + 1; t <= n == 0; seen[n[0]] <= n[2:1]; end
endmodule
module wrap #(parameter real STEP = 1.0) (input clk, rst);
  genvar k;
  for (k = 0; k < 2; k = k + 1) begin : lane
    tick #(.PERIOD(2.5e-7 * (k + 1)), .STEP(STEP)) it (clk, rst, );
  end
endmodule
module top(input clk, rst, at, output t, output [3:0] near, far, output [1:0] word);
  tick #(1.1e-6, 1e-7) one (clk, rst, t);
  wrap #(.STEP(5e-8)) two (clk, rst);
  assign near = one.n, far = two.lane[1].it.n + top.two.lane[0].it.n, word = one.seen[at];
endmodule
