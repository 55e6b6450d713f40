// Adders, comparisons and flip-flops of every kind that mapping a design treats in its own way.
module mixed (
    input clock, reset, enable, load, subtract,
    input [7:0] a, b,
    output reg [7:0] total = 8'h5a, output reg [7:0] down = 0, output reg [7:0] up = 0, output reg [7:0] masked = 0,
    output reg [7:0] difference = 0, output reg less = 0, output reg signed_more = 1, output reg low = 0,
    output reg [3:0] gated = 4'b0011, output reg cleared = 0, output reg falling = 0, output reg [7:0] product = 0,
    output twins, stuck
);
  reg first = 0, second = 0, opposite = 1, never = 0, later = 0;
  assign twins = first & (second ^ a[0]) | opposite & b[0];
  assign stuck = later | a[1];
  always @(posedge clock) begin
    if (reset) total <= 8'h0f;
    else if (enable) total <= total + (subtract ? ~a : a) + subtract;
    down <= load ? a : down - 1;
    if (enable) up <= load ? b : up + 1;
    masked <= (a + b) ^ {8{load}};
    difference <= a - b - total;
    less <= a < b;
    signed_more <= $signed(a) >= $signed(total);
    low <= up < 8'd37;
    product <= $signed(a[3:0]) * $signed(b[3:0]);
    if (!enable) gated <= reset ? 4'b0101 : a[3:0] ^ gated;
    first <= first ^ load;
    second <= load ? !second : second;
    opposite <= opposite ^ load;
    never <= never & a[2];
    later <= never | first ^ second;
  end
  always @(posedge clock, negedge enable)
    if (!enable) cleared <= 0;
    else cleared <= cleared ^ a[3];
  always @(negedge clock) if (load) falling <= less;
endmodule
