// A dot product over a packed bus, built by a loop.
module dot_product #(parameter N = 4, W = 6) (input [N*W-1:0] x, w, output reg signed [2*W+1:0] y);
  integer i;
  always @* begin
    y = 0;
    for (i = 0; i < N; i = i + 1) y = y + $signed(x[i*W +: W]) * $signed(w[i*W +: W]);
  end
endmodule
