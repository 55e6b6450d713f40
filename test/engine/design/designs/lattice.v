// Lattice's primitives and macros, with a global reset and all kinds of RAM.
module lattice (
  input clock, reset_n, enable, clear, a, b, c, d, e, input [8:0] address, input [7:0] data,
  inout pad, line, output plain, open, pair, sent, doubled, floats,
  output [11:0] states, output reg [7:0] word, output [3:0] nibble, listed, output [5:0] logic_out,
  output reg [11:0] count = 5, output reg stays, output reg stays_too, (* syn_useioff *) output reg last);

  GSR global_reset (.GSR(reset_n));

  wire pulled, heard, taken;
  (* IO_TYPE = "LVCMOS33" *) BBPU both (.I(a), .T(~enable), .O(heard), .B(pad));
  IBPD in (.I(b), .O(pulled));
  OB out (.I(heard), .O(plain));
  OBZ drain (.I(1'b0), .T(pulled), .O(open));
  OBCO lvds (.I(heard ^ pulled), .OT(pair), .OC());
  assign line = enable ? a : 1'bz, floats = clear ? line : 1'bz;

  IFS1P3BX take (.PD(clear), .D(c), .SP(enable), .SCLK(clock), .Q(taken));
  OFS1P3IX send (.CD(clear), .D(taken), .SP(enable), .SCLK(clock), .Q(sent));
  ODDRX1F twice (.SCLK(clock), .RST(1'b0), .D0(taken), .D1(heard), .Q(doubled));
  always @(posedge clock) if (d & e) last <= taken;

  FD1S3AX f0 (.D(a), .CK(clock), .Q(states[0]));
  FD1S3AY f1 (.D(a), .CK(clock), .Q(states[1]));
  FD1S3BX f2 (.D(a), .CK(clock), .PD(clear), .Q(states[2]));
  FD1S3DX f3 (.D(a), .CK(clock), .CD(clear), .Q(states[3]));
  FD1S3IX f4 (.D(a), .CK(clock), .CD(clear), .Q(states[4]));
  FD1S3JX f5 (.D(a), .CK(clock), .PD(clear), .Q(states[5]));
  FD1P3AX f6 (.D(a), .CK(clock), .SP(enable), .Q(states[6]));
  FD1P3AY f7 (.D(a), .CK(clock), .SP(enable), .Q(states[7]));
  FD1P3BX f8 (.D(a), .CK(clock), .SP(enable), .PD(clear), .Q(states[8]));
  FD1P3DX f9 (.D(a), .CK(clock), .SP(enable), .CD(clear), .Q(states[9]));
  FD1P3IX f10 (.D(a), .CK(clock), .SP(enable), .CD(clear), .Q(states[10]));
  FD1P3JX #(.GSR("DISABLED")) f11 (.D(a), .CK(clock), .SP(enable), .PD(clear), .Q(states[11]));

  always @(posedge clock) count <= count + 1;
  (* nogsr *) reg exempt = 0;
  always @(posedge clock) {exempt, stays} <= {d, d};
  (* nogsr *) always @(posedge clock) stays_too <= exempt;

  (* no_rw_check *) reg [7:0] block [0:511];
  reg [3:0] small_ram [0:15];
  always @(posedge clock) begin
    if (enable) block[address] <= data;
    word <= block[count[8:0]];
    if (clear) small_ram[address[3:0]] <= data[3:0];
  end
  assign nibble = small_ram[count[3:0]];
  DPR16X4C #(.INITVAL("0xFedC0000000A9871")) table_ram (
    .DI(data[7:4]), .WAD(address[3:0]), .RAD(address[7:4]), .WCK(clock), .WRE(enable), .DO(listed));

  INV inverter (.A(d), .Z(logic_out[0]));
  LUT2 #(.INIT(4'b0010)) gate (.A(d), .B(e), .Z(logic_out[1]));
  PFUMX pick (.ALUT(d & e), .BLUT(d & e), .C0(a), .Z(logic_out[2]));
  PFUMX pass (.ALUT(d), .BLUT(1'b1), .C0(a), .Z(logic_out[3]));
  CCU2C #(.INIT0(16'h96AA), .INIT1(16'h96AA), .INJECT1_0("NO"), .INJECT1_1("NO")) add (
    .CIN(a), .A0(d), .B0(e), .C0(1'b0), .D0(1'b1), .A1(data[0]), .B1(data[1]), .C1(1'b0), .D1(1'b1),
    .S0(logic_out[4]), .S1(logic_out[5]));
endmodule
