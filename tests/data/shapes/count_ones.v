module count_ones (input [26:0] x, output reg [4:0] y);
  integer i;
  always @* begin
    y = 0;
    for (i = 0; i < 27; i = i + 1) y = y + x[i];
  end
endmodule
