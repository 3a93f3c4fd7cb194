// A three-tap filter: its products and sums become one array with one final adder.
module filter #(
    parameter WIDTH = 4
) (
    input  logic signed [WIDTH-1:0] x0, x1, x2,
    output logic signed [WIDTH+4:0] y
);
  always_comb y = 7 * x0 - 13 * x1 + 7 * x2;
endmodule
