// A fixed-point product, rounded and saturated.
module round_saturate (input signed [7:0] a, b, output signed [7:0] y, output overflow);
  wire signed [15:0] product = a * b;
  wire signed [15:0] rounded = (product + 16'sd32) >>> 6;
  assign overflow = rounded > 127 || rounded < -128;
  assign y = !overflow ? rounded[7:0] : rounded[15] ? 8'h80 : 8'h7f;
endmodule
