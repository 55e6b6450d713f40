// Writes to words that an array lacks do nothing.
// Icarus 11 checks only the sum of several indices, against the standard, so it is told the bounds.
`ifdef __ICARUS__
`define IF(fits) if (fits)
`else
`define IF(fits)
`endif
module top(
  input clk, rst, we, input [4:0] wide, input signed [2:0] s, input signed [3:0] t, input [2:0] at, input [1:0] i, j, input [3:0] d,
  output [3:0] plain, odd, based, around, signs, cast, narrow, grid, cube, reset, sum, reset_grid, large_, lone, row,
  output reg [3:0] fresh
);
  localparam COLUMNS = 3;
  reg [3:0] a [0:7], b [0:4], c [3:9], e [-4:3], f [0:7], g [0:7], h [0:15], m [1:2][0:2], n [0:1][1:0][0:1];
  reg [3:0] p [0:3], q [0:3], r [0:1][0:2], u [0:1][0:COLUMNS - 1], ram [0:511], one [0:0];
  reg [3:0] read;
  integer k;
  wire x = at[2], y = at[1], z = at[0];
  wire [1:0] column = at[1:0] % 3;
  wire signed [3:0] back = $signed(at);
  always @(posedge clk) if (we) begin
    a[wide] <= d; b[wide[3:0]] <= d; c[wide] <= d; e[t] <= d; f[s] <= d; g[$signed(wide[2:0])] <= d; h[j] <= d;
    `IF(j < 3) m[i][j] <= d; `IF(i < 2 && j < 2) n[wide[1:0]][i][j] <= d; one[j] <= d; 
    `IF(j < 3) u[0][j] <= d; if (j == 2) u[1][0] <= ~d;
  end
  always @(posedge clk) begin if (we) ram[{wide[1:0], 6'd0, i}] <= d; read <= ram[{at[2], 6'd0, at[1:0]}]; end
  // The register takes what is written, even where the array does not.
  reg [3:0] five [0:4];
  always @(posedge clk) if (we) begin five[at] <= d; fresh <= d; end else fresh <= five[at];
  always @(posedge clk or posedge rst)
    if (rst) for (k = 0; k < 5; k = k + 1) begin p[k] <= 0; q[k] <= 0; r[0][k % 3] <= 0; r[1][k % 3] <= 0; end
    else begin p[wide] <= d; q[at + 1] <= d; `IF(j < 3) r[i][j] <= d; end
  assign plain = a[at], odd = b[at], based = c[at + 3], around = e[back], signs = f[at], cast = g[at], narrow = h[at];
  assign grid = m[x + 1][column], cube = n[x][y][z], large_ = read, lone = one[0], row = u[x][column];
  assign reset = p[at[1:0]], sum = q[at[1:0]], reset_grid = r[x][column];
endmodule
