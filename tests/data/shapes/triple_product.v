module triple_product (input signed [8:0] a, b, c, output signed [26:0] y);
  assign y = a * b * c;
endmodule
