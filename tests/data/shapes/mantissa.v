// Mantissas with hidden ones, normalised, with a sticky bit.
module mantissa (input [13:0] a, b, output [13:0] y, output shifted, sticky);
  wire [29:0] product = {1'b1, a} * {1'b1, b};
  assign shifted = product[29];
  assign y = shifted ? product[28:15] : product[27:14];
  assign sticky = |product[13:0];
endmodule
