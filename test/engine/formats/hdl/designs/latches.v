module latches (input gate, clear, a, output reg open_high = 0, output reg open_low = 1, output reg odd = 1);
  always @* if (gate) open_high <= a;
  always @* if (!gate) open_low <= a & ~clear;
  always @(posedge gate or posedge clear) if (clear) odd <= 0; else odd <= a;
endmodule
