module carry_in_out (input [15:0] a, b, input carry_in, output carry_out, output [15:0] sum);
  assign {carry_out, sum} = a + b + carry_in;
endmodule
