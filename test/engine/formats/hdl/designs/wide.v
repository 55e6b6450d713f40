// Multiplexers and dense tables that fill every tier of every family.
module wide (
    input  [31:0] data,
    input  [ 4:0] select,
    input  [ 7:0] address,
    output        of32, of16, of8, dense8, dense7, dense5
);
  localparam [255:0] TABLE = 256'h243f6a8885a308d313198a2e03707344a4093822299f31d0082efa98ec4e6c89;
  assign of32 = data[select];
  assign of16 = data[{select[4:1], 1'b1} ^ 5'b00110];
  assign of8 = data[select[2:0] * 3];
  assign dense8 = TABLE[address];
  assign dense7 = TABLE[{data[2:0], 1'b1, address[3:0]}];
  assign dense5 = TABLE[select + 8'd64];
endmodule
