// ASCII for the main keys of a PS/2 keyboard (scan code set 2, US layout). Other codes are filtered out before.
module keyboard_ascii (
    input      [7:0] code,
    input            shift,
    output reg [6:0] ascii
);
  reg [15:0] pair;

  always @* begin
    case (code)
      8'h1c: pair = "aA";  8'h32: pair = "bB";  8'h21: pair = "cC";  8'h23: pair = "dD";
      8'h24: pair = "eE";  8'h2b: pair = "fF";  8'h34: pair = "gG";  8'h33: pair = "hH";
      8'h43: pair = "iI";  8'h3b: pair = "jJ";  8'h42: pair = "kK";  8'h4b: pair = "lL";
      8'h3a: pair = "mM";  8'h31: pair = "nN";  8'h44: pair = "oO";  8'h4d: pair = "pP";
      8'h15: pair = "qQ";  8'h2d: pair = "rR";  8'h1b: pair = "sS";  8'h2c: pair = "tT";
      8'h3c: pair = "uU";  8'h2a: pair = "vV";  8'h1d: pair = "wW";  8'h22: pair = "xX";
      8'h35: pair = "yY";  8'h1a: pair = "zZ";  8'h45: pair = "0)";  8'h16: pair = "1!";
      8'h1e: pair = "2@";  8'h26: pair = "3#";  8'h25: pair = "4$";  8'h2e: pair = "5%";
      8'h36: pair = "6^";  8'h3d: pair = "7&";  8'h3e: pair = "8*";  8'h46: pair = "9(";
      8'h0e: pair = "`~";  8'h4e: pair = "-_";  8'h55: pair = "=+";  8'h5d: pair = "\\|";
      8'h54: pair = "[{";  8'h5b: pair = "]}";  8'h4c: pair = ";:";  8'h52: pair = "'\"";
      8'h41: pair = ",<";  8'h49: pair = ".>";  8'h4a: pair = "/?";  8'h29: pair = "  ";
      8'h5a: pair = 16'h0d0d;  // enter
      8'h66: pair = 16'h0808;  // backspace
      8'h0d: pair = 16'h0909;  // tab
      8'h76: pair = 16'h1b1b;  // escape
      default: pair = 16'bx;
    endcase
    ascii = shift ? pair[6:0] : pair[14:8];
  end
endmodule
