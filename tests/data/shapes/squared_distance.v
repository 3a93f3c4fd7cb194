module squared_distance (input [6:0] x0, y0, x1, y1, output [14:0] d);
  wire signed [7:0] dx = x0 - x1, dy = y0 - y1;
  assign d = dx * dx + dy * dy;
endmodule
