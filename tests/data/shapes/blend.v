module blend (input [7:0] front, back, alpha, output [7:0] y);
  wire [15:0] mixed = front * alpha + back * (255 - alpha) + 128;
  assign y = (mixed + (mixed >> 8)) >> 8;
endmodule
