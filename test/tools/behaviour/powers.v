// Powers of signals, of constants and of negative numbers, with exponents of each of those kinds.
module top(input [2:0] a, b, output [7:0] square, cube, three, shifted, both, signed_cube, inverse, halved, none);
  wire signed [2:0] s = a, t = b;
  wire signed [7:0] two = 2;
  assign square = a ** 2, cube = a ** 3, three = 8'd3 ** b, shifted = 8'd4 ** b, both = a ** b;
  assign signed_cube = s ** 3, inverse = s ** t, halved = two ** t, none = a ** 0;
endmodule
