// Two equal multipliers, an accumulator behind one of them, a counter, and an arbiter that has
// nothing to do with any of them.
module lane(input [7:0] x, y, output [15:0] product);
  assign product = x * y;
endmodule

module engine(input clk, rst_n, swap, input [7:0] a, b, c, d, input [23:0] request,
              output reg [15:0] total, output [15:0] side, output reg [11:0] ticks,
              output reg [23:0] grant, output odd);
  wire [15:0] front;
  lane first(a, b, front);
  lane second(c, d, side);
  wire [15:0] chosen = swap ? {front[7:0], front[15:8]} : front;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      total <= 0;
      ticks <= 0;
    end else begin
      total <= total - chosen;
      ticks <= ticks + 1;
    end

  integer k;
  reg taken;
  always @* begin
    taken = 0;
    for (k = 0; k < 24; k = k + 1) begin
      grant[k] = request[k] & ~taken;
      taken = taken | request[k];
    end
  end
  assign odd = ^(request & ~grant);
endmodule
