// A round-robin arbiter for one output of a five-port mesh router. It holds a grant until the packet's tail has
// passed. The pointer is one-hot, and the port number means nothing without a grant.
module mesh_arbiter (
    input            clock,
    input            reset,
    input      [4:0] request,
    input      [4:0] is_tail,
    input            has_credit,
    output reg [4:0] grant,
    output reg [2:0] port,
    output           valid
);
  reg  [4:0] last;
  reg        locked;
  wire [4:0] r = !has_credit ? 5'b0 : locked ? request & last : request;

  assign valid = |r;

  always @* begin
    case (last)
      5'b00001: port = r[1] ? 1 : r[2] ? 2 : r[3] ? 3 : r[4] ? 4 : r[0] ? 0 : 3'bx;
      5'b00010: port = r[2] ? 2 : r[3] ? 3 : r[4] ? 4 : r[0] ? 0 : r[1] ? 1 : 3'bx;
      5'b00100: port = r[3] ? 3 : r[4] ? 4 : r[0] ? 0 : r[1] ? 1 : r[2] ? 2 : 3'bx;
      5'b01000: port = r[4] ? 4 : r[0] ? 0 : r[1] ? 1 : r[2] ? 2 : r[3] ? 3 : 3'bx;
      5'b10000: port = r[0] ? 0 : r[1] ? 1 : r[2] ? 2 : r[3] ? 3 : r[4] ? 4 : 3'bx;
      default:  port = 3'bx;
    endcase
    grant = valid ? 5'b1 << port : 5'b0;
  end

  always @(posedge clock)
    if (reset) {last, locked} <= {5'b10000, 1'b0};
    else if (valid) {last, locked} <= {grant, ~|(grant & is_tail)};
endmodule
