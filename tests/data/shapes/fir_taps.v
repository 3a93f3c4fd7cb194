// A symmetric filter with constant taps.
module fir_taps (input signed [7:0] x0, x1, x2, x3, x4, output signed [16:0] y);
  localparam signed [7:0] OUTER = -13, INNER = 59, CENTRE = 127;
  assign y = (x0 + x4) * OUTER + (x1 + x3) * INNER + x2 * CENTRE;
endmodule
