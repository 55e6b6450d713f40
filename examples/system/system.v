// The processor, its memory and its devices. Nothing here is particular to one FPGA family.
//
// address     reads                           writes
// 000 to 3ff  the program and its data        the same
// 800         the last byte received          a byte to send
// 801         1: a byte has come; 2: sending
// 802         the LEDs                        the same
// 803         the levels of the pins          the levels to drive
// 804                                         which pins are driven
// 805         a timer
module system #(
    parameter CLOCKS_PER_BIT = 48,
    parameter ADDRESS_BITS   = 10
) (
    input            clock,
    input            ready,
    input            serial_in,
    output           serial_out,
    output reg [7:0] leds = 0,
    inout      [7:0] pins
);
  // The reset lasts until the clock has been ready for sixteen cycles.
  (* ASYNC_REG = "TRUE" *) reg [1:0] was_ready = 0;
  reg [4:0] warm_up = 0;
  wire reset = !warm_up[4];
  always @(posedge clock) begin
    was_ready <= {was_ready[0], ready};
    if (!was_ready[1]) warm_up <= 0;
    else if (reset) warm_up <= warm_up + 1;
  end

  wire [11:0] address;
  wire [15:0] write_data;
  wire writes, reads;
  reg [15:0] memory_data, device_data;
  reg from_device = 0;
  processor processor (
      .clock(clock),
      .reset(reset),
      .address(address),
      .reads(reads),
      .writes(writes),
      .write_data(write_data),
      .read_data(from_device ? device_data : memory_data)
  );

  wire to_device = address[11];
  reg [15:0] memory[0:2**ADDRESS_BITS-1];
  initial $readmemh("program.hex", memory);
  always @(posedge clock)
    if (writes && !to_device) memory[address[ADDRESS_BITS-1:0]] <= write_data;
    else memory_data <= memory[address[ADDRESS_BITS-1:0]];

  wire [7:0] received;
  wire has_received, is_sending;
  wire to_serial = to_device && address[2:0] == 0;
  uart #(
      .CLOCKS_PER_BIT(CLOCKS_PER_BIT)
  ) uart (
      .clock(clock),
      .reset(reset),
      .serial_in(serial_in),
      .serial_out(serial_out),
      .send(writes && to_serial),
      .to_send(write_data[7:0]),
      .is_sending(is_sending),
      .take(reads && to_serial),
      .received(received),
      .has_received(has_received)
  );

  reg [7:0] levels = 0, driven = 0;
  reg [15:0] timer = 0;
  genvar pin;
  for (pin = 0; pin < 8; pin = pin + 1) begin : drivers
    assign pins[pin] = driven[pin] ? levels[pin] : 1'bz;
  end

  always @(posedge clock) begin
    timer <= timer + 1;
    from_device <= to_device;
    case (address[2:0])
      0: device_data <= received;
      1: device_data <= {is_sending, has_received};
      2: device_data <= leds;
      3: device_data <= pins;
      5: device_data <= timer;
      default: device_data <= 16'bx;
    endcase
    if (writes && to_device)
      case (address[2:0])
        2: leds <= write_data[7:0];
        3: levels <= write_data[7:0];
        4: driven <= write_data[7:0];
      endcase
  end
endmodule
