// A design whose answers can be worked out from its text, and those answers.
export const SHOP = `module summer(input [9:0] p, q, output [10:0] t);
  assign t = p + q;
endmodule

module ticker(input clk, rst, en, output reg [3:0] n = 4'd9);
  always @(posedge clk)
    if (rst) n <= 4'd9;
    else if (en) n <= n + 4'd1;
endmodule

module lights(input clk, rst, go, output open);
  localparam RED = 0, READY = 1, GREEN = 2, AMBER = 3;
  (* fsm_encoding = "one-hot" *) reg [1:0] phase;
  always @(posedge clk)
    if (rst) phase <= RED;
    else case (phase)
      RED: if (go) phase <= READY;
      READY: phase <= GREEN;
      GREEN: if (!go) phase <= AMBER;
      AMBER: phase <= RED;
    endcase
  assign open = phase == GREEN;
endmodule

module shop(input clk, slow, rst, en, go, input [19:0] p, q, input [0:3] turned, output [21:0] t,
    output [3:0] count, straight, output open, both, output reg [3:0] late = 0, seen = 0);
  summer left(p[9:0], q[9:0], t[10:0]);
  summer right(p[19:10], q[19:10], t[21:11]);
  ticker tick(clk, rst, en, count);
  lights lamp(clk, rst, go, open);
  always @(negedge clk) late <= count;
  always @(posedge slow) seen <= count;
  reg [0:2] trail = 3'b111;
  always @(posedge clk) trail <= {go, trail[0:1]};
  wire [1:0] fixed = 2'b10;
  wire early = trail[2] & en;
  assign both = early ^ go;
  assign straight = turned ^ {2'b00, fixed};
endmodule
`;

/** The inputs in each cycle. `slow` rises with `clk`, in cycles 1, 4 and 7. */
export const SHOP_INPUTS = {
  rst: '1 0 0 0 0 0 1 0 0',
  en: '0 1 1 0 1 1 1 1 1',
  go: '0 1 0 0 1 1 0 0 0',
  // C7 + 5A on the right, and 3FF + 1 on the left.
  'p[19:0]': '31FFF',
  'q[19:0]': '16801',
  'turned[0:3]': '8',
};

/** What they lead to in the first half of each cycle. */
export const SHOP_VALUES = {
  'count[3:0]': '9 9 A B B C D 9 A',
  'tick.n[3:0]': '9 9 A B B C D 9 A',
  'late[3:0]': '0 9 A B B C D 9 A',
  'seen[3:0]': '0 0 9 9 9 B B B 9',
  'trail[0:2]': '7 3 5 2 1 4 6 3 1',
  both: '0 0 1 0 0 1 0 1 1',
  // 121 above eleven bits of 400.
  't[21:0]': '090C00 090C00 090C00 090C00 090C00 090C00 090C00 090C00 090C00',
  'straight[3:0]': 'A A A A A A A A A',
};

/** These are x in the source until the reset has acted. */
export const SHOP_STATES = { 'lamp.phase[1:0]': '0 1 2 3 0 1 0 0', open: '0 0 1 0 0 0 0 0' };
