// No swap of two inputs leaves these functions as they are, so a cell with its pins mixed up shows.
module asymmetric (
    output       first,
    input  [0:7] a,
    output [5:2] y,
    input  signed [1:-1] b,
    output       zero, one, copy, same, inverse,
    input  [3:3] single,
    input        unused
);
  assign first = a[0] & ~a[1] | a[2] & (a[3] ^ ~a[4] & a[5]);
  assign y[2] = 64'h9e3779b97f4a7c15 >> a[1:6];
  assign y[3] = b[1] ? 1'bx : a[7] & ~b[-1];
  assign y[5:4] = b[0] ? a[0:1] - {single, b[-1]} : {1'bx, a[2] < a[3]};
  assign {zero, one, copy, same, inverse} = {2'b01, a[4], first, ~single};
endmodule
