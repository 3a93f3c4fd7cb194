// A tree of submodules under a generate loop.
module product_cell #(parameter W = 2) (input [W-1:0] a, b, output [2*W-1:0] y);
  assign y = a * b;
endmodule

module four_quarters (input [7:0] a, b, output [15:0] y);
  wire [7:0] quarter [0:3];
  for (genvar i = 0; i < 4; i = i + 1) begin : part
    product_cell #(4) inner (a[4*(i%2) +: 4], b[4*(i/2) +: 4], quarter[i]);
  end
  assign y = {quarter[3], quarter[0]} + ((quarter[1] + quarter[2]) << 4);
endmodule
