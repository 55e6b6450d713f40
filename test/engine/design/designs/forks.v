// The ways in which a carry can come to feed two chains, or a chain and other logic.
module forks (
  input clock, reset, step, input [7:0] a, b, c, d, e,
  output reg [11:0] up = 0, wraps = 0,
  output [15:0] left, right, below, output [7:0] one, other, spaced, far, near, output [8:0] whole,
  output above, under, half);

  // Equal flip-flops: the low five bits of both counters are the same.
  always @(posedge clock) if (step) up <= reset ? 12'h130 : up + 1;
  always @(posedge clock) if (step) wraps <= reset ? 12'h850 : wraps + 1;
  // Equal operands, also where they are equal only by SAT.
  assign left = {c, a} + {d, b}, right = {e, (a & e) | (a & ~e)} + {c, b};
  assign below = {d, a} + {e, b};
  // One carry that the source itself gives to two adders.
  assign whole = c + e;
  assign one = a + d + whole[8], other = b + d + whole[8];
  // The low carries of one comparison are the complements of the other's.
  assign above = {c, a} > {d, e}, under = {b, e} >= {c, a};
  // A carry from the middle of a chain, and a gap in the operands.
  assign half = ({1'b0, c[3:0]} + e[3:0]) >> 4;
  assign spaced = {a[7:5], 1'b1, d[3:0]} + {b[7:5], 1'b0, e[3:0]};
  // A carry that reaches two chains through the ports of a module.
  wire [8:0] first = b + e;
  wire [1:0] carries;
  forks_wall wall (first[8], carries);
  assign far = a + c + carries[0], near = d + c + carries[1];
endmodule

(* keep_hierarchy *)
module forks_wall (input a, output [1:0] y);
  assign y = {a, a};
endmodule
