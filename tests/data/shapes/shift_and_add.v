// Long multiplication, written as a chain of conditional additions.
module shift_and_add (input [7:0] a, b, output reg [15:0] y);
  integer i;
  always @* begin
    y = 0;
    for (i = 0; i < 8; i = i + 1) if (b[i]) y = y + (a << i);
  end
endmodule
