module small_alu (input [3:0] a, b, input [2:0] op, output reg [7:0] y, output zero, parity);
  function [3:0] distance(input [3:0] p, q);
    distance = p > q ? p - q : q - p;
  endfunction
  always @*
    case (op)
      0: y = a + b;
      1: y = a - b;
      2: y = a * b;
      3: y = a << b[1:0];
      4: y = $signed(a) >>> b;
      5: y = distance(a, b);
      default: y = {a & b, a ^ b};
    endcase
  assign zero = ~|y, parity = ^y;
endmodule
