module divide (input [5:0] a, input [2:0] b, output [5:0] quotient, third, output [2:0] rest);
  assign quotient = a / {b, 1'b1}, rest = a % 5, third = a / 3;
endmodule
