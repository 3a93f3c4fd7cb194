module horner (input signed [5:0] x, output signed [19:0] y, output signed [17:0] cube);
  assign y = ((3 * x - 7) * x + 11) * x - 100;
  assign cube = x * x * x;
endmodule
