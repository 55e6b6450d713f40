// An 8b/10b decoder for a link whose symbols are checked elsewhere. Of the control symbols it knows K.28.y.
module decoder_8b10b (
    input      [9:0] symbol,  // abcdei fghj, with a sent first
    output     [7:0] data,
    output           is_control
);
  reg [4:0] low;
  reg [2:0] high;
  reg       control;

  always @* begin
    control = 0;
    case (symbol[9:4])
      6'b100111, 6'b011000: low = 0;
      6'b011101, 6'b100010: low = 1;
      6'b101101, 6'b010010: low = 2;
      6'b110001:            low = 3;
      6'b110101, 6'b001010: low = 4;
      6'b101001:            low = 5;
      6'b011001:            low = 6;
      6'b111000, 6'b000111: low = 7;
      6'b111001, 6'b000110: low = 8;
      6'b100101:            low = 9;
      6'b010101:            low = 10;
      6'b110100:            low = 11;
      6'b001101:            low = 12;
      6'b101100:            low = 13;
      6'b011100:            low = 14;
      6'b010111, 6'b101000: low = 15;
      6'b011011, 6'b100100: low = 16;
      6'b100011:            low = 17;
      6'b010011:            low = 18;
      6'b110010:            low = 19;
      6'b001011:            low = 20;
      6'b101010:            low = 21;
      6'b011010:            low = 22;
      6'b111010, 6'b000101: low = 23;
      6'b110011, 6'b001100: low = 24;
      6'b100110:            low = 25;
      6'b010110:            low = 26;
      6'b110110, 6'b001001: low = 27;
      6'b001110:            low = 28;
      6'b101110, 6'b010001: low = 29;
      6'b011110, 6'b100001: low = 30;
      6'b101011, 6'b010100: low = 31;
      6'b001111, 6'b110000: {control, low} = {1'b1, 5'd28};
      default:              {control, low} = 6'bx;
    endcase
    // One form of K.28 is followed by the complement of the data code.
    case (symbol[9:4] == 6'b110000 ? ~symbol[3:0] : symbol[3:0])
      4'b1011, 4'b0100:                   high = 0;
      4'b1001:                            high = 1;
      4'b0101:                            high = 2;
      4'b1100, 4'b0011:                   high = 3;
      4'b1101, 4'b0010:                   high = 4;
      4'b1010:                            high = 5;
      4'b0110:                            high = 6;
      4'b1110, 4'b0001, 4'b0111, 4'b1000: high = 7;
      default:                            high = 3'bx;
    endcase
  end

  assign {is_control, data} = {control, high, low};
endmodule
