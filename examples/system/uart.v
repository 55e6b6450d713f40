// A serial line with one start bit, eight data bits and one stop bit.
module uart #(
    parameter CLOCKS_PER_BIT = 48
) (
    input            clock,
    input            reset,
    input            serial_in,
    output           serial_out,
    input            send,
    input      [7:0] to_send,
    output           is_sending,
    input            take,
    output reg [7:0] received = 0,
    output reg       has_received = 0
);
  localparam WIDTH = $clog2(2 * CLOCKS_PER_BIT);

  reg [8:0] outgoing = 9'h1ff;
  reg [3:0] bits_left = 0;
  reg [WIDTH-1:0] send_wait = 0;
  assign serial_out = outgoing[0];
  assign is_sending = bits_left != 0;
  always @(posedge clock)
    if (send) begin
      outgoing  <= {to_send, 1'b0};
      bits_left <= 10;
      send_wait <= CLOCKS_PER_BIT - 1;
    end else if (send_wait != 0) send_wait <= send_wait - 1;
    else if (is_sending) begin
      outgoing  <= {1'b1, outgoing[8:1]};
      bits_left <= bits_left - 1;
      send_wait <= CLOCKS_PER_BIT - 1;
    end

  // Each bit is sampled in its middle. A marker runs ahead of the data, and says when all eight have come.
  (* ASYNC_REG = "TRUE" *) reg [1:0] line = 2'b11;
  reg is_receiving = 0;
  reg [8:0] incoming = 0;
  reg [WIDTH-1:0] receive_wait = 0;
  always @(posedge clock) begin
    line <= {line[0], serial_in};
    if (take || reset) has_received <= 0;
    if (!is_receiving) begin
      is_receiving <= !line[1];
      incoming <= 9'h100;
      receive_wait <= CLOCKS_PER_BIT * 3 / 2 - 1;
    end else if (receive_wait != 0) receive_wait <= receive_wait - 1;
    else if (incoming[0]) begin
      is_receiving <= 0;
      received <= incoming[8:1];
      has_received <= 1;
    end else begin
      incoming <= {line[1], incoming[8:1]};
      receive_wait <= CLOCKS_PER_BIT - 1;
    end
  end
endmodule
