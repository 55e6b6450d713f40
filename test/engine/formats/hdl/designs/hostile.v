// Names that are keywords, numbers, parts of a bus, or what a writer would call its own wires and cells.
module \9-lives (
    input clock, \wire , \1 , \a[1] , \$x , \back\slash , n0, c0, ff0, \logic , \p.q+r , __proto__,
    input [1:0] a,
    output [1:0] \y[0] ,
    output \module , LUT4, n1, \y[0][1] ,
    output reg [1:0] \begin = 2'b01
);
  assign \y[0] = {\wire & ~\1 , \a[1] & ~a[1]};
  assign \module = \$x ? \back\slash : n0 & ~a[0];
  assign LUT4 = c0 ^ (ff0 & \logic );
  assign n1 = \p.q+r & ~__proto__;
  assign \y[0][1] = ~n0;
  always @(posedge clock) if (\1 ) \begin <= {\begin [0], \a[1] };
endmodule
