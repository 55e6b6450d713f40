// A statement that promises a match leaves the earlier value where there is none, and `parallel_case` changes nothing.
module top(input clk, input [1:0] s, input [3:0] a, b, output logic [3:0] given, ranked, hinted, marked, part, first, held, kept, twice);
  always @* begin given = 5; unique case (s) 0: given = a; 1: given = b; endcase end
  always @* begin ranked = a ^ b; priority casez (s) 2'b1?: ranked = a; 2'b?1: ranked = b; endcase end
  always @* begin
    hinted = 9;
    case (s) // synopsys full_case parallel_case
      0: hinted = a;
      2: hinted = b;
    endcase
  end
  always @* begin marked = ~a; (* full_case *) case (s) 1: marked = a; 2: marked = b; endcase end
  always @* begin part = b; unique case (s) 0: part[1:0] = a[1:0]; 3: part[2:1] = a[3:2]; endcase end
  always @* (* parallel_case *) case (1'b1) s[0]: first = a; s[1]: first = b; default: first = 3; endcase
  always @(posedge clk) priority case (s) 0: held <= a; 1: held <= b; endcase
  always @(posedge clk) unique case (s) 0: kept = a; 3: kept = b; endcase
  always @* begin twice = 0; unique case (s[0]) 1: twice = a; endcase unique case (s[1]) 1: twice = twice + b; endcase end
endmodule
