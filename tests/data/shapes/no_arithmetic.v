module no_arithmetic (input [7:0] a, b, input [2:0] n, output [7:0] y, output pick);
  assign y = {a, a} >> n & ~b, pick = b[n];
endmodule
