// Resets written with ?:, and tasks that only a simulator runs.
`define CHECK(ok) if (!(ok)) begin \
    $display("%m failed at %t", \
      $time); $finish; \
  end
`define SAY $error
module top(input clk, rst, input [2:0] d, output reg [2:0] shift, count, low, pair, apart, beside, both, masked);
  wire rst_n = !rst;
  task complain; $fatal(1, "no"); endtask
  integer log, limit;
  initial begin
    log = $fopen("top.log", "w");
    if ($test$plusargs("trace")) $dumpvars;
    if (!$value$plusargs("limit=%d", limit)) limit = 5;
  end
  initial begin $timeformat(-9, 0, "", 5); $display("start"); end
  always @(posedge clk or posedge rst) shift <= rst ? 3'b010 : {shift[1:0], d[0]};
  always @(posedge rst, posedge clk) count <= rst == 1 ? 0 : d[1] ? count + 1 : count;
  always @(posedge clk or negedge rst_n) begin low <= !rst_n ? 5 : d; pair <= {rst_n ? d[1:0] : 2'd1, ~rst_n ? 1'b1 : d[2]}; end
  always @(posedge clk or posedge rst) begin
    if (rst) apart <= 1; else apart <= apart + d;
    if (rst) beside <= 2; else if (d[0]) beside <= d;
    masked <= {d[2] || rst, d[1:0] & {2{~rst}}};
    both <= rst ? 7 : apart ^ beside;
  end
  always @(posedge clk) begin
    `CHECK(d < 8)
    $fdisplay(log, "%d of %d", d, limit);
    if (d > 7) `SAY("too large");
    if (d > 7) $stop; else if (d > 8) complain; else if (d > 9) begin $error("%d", d); $fwrite(1, "x"); $finish(2); end
  end
endmodule
