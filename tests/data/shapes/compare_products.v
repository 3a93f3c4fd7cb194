module compare_products (input [6:0] a, b, c, d, output less, same);
  wire [13:0] left = a * b, right = c * d;
  assign less = left < right, same = left == right;
endmodule
