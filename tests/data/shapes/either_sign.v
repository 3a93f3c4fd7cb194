// One multiplier for signed and unsigned operands, high or low half, as in a processor.
module either_sign (input [7:0] a, b, input [1:0] mode, output [7:0] y);
  wire signed [8:0] left = {a[7] & (mode != 3), a}, right = {b[7] & ~mode[1], b};
  wire signed [17:0] product = left * right;
  assign y = mode == 0 ? product[7:0] : product[15:8];
endmodule
