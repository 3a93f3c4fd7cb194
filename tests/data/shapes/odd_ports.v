// Ranges that ascend or do not start at 0, names that need escaping, and outputs that are wires.
module odd_ports (input [0:3] \a.b , input [5:2] n1, input unused, output [-1:6] \wire ,
                  output [3:0] copy, output one);
  assign \wire = \a.b * n1;
  assign copy = n1, one = 1'b1;
endmodule
