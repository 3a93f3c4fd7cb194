module add_or_subtract (input signed [7:0] a, b, input signed [15:0] c, input subtract,
                        output signed [16:0] y);
  assign y = subtract ? c - a * b : c + a * b;
endmodule
