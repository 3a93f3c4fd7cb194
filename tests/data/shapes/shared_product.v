module shared_product (input signed [11:0] a, b, c, output signed [23:0] product,
                       output signed [24:0] up, down);
  assign product = a * b, up = c + product, down = c - product;
endmodule
