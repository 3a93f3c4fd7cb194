// For techmap. Keeps a division by a constant whole, as a cell with signed operands and result.
(* techmap_celltype = "$div $mod" *) module division(A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  parameter _TECHMAP_CELLTYPE_ = "";
  parameter [B_WIDTH-1:0] _TECHMAP_CONSTMSK_B_ = 0, _TECHMAP_CONSTVAL_B_ = 0;
  localparam WIDER = A_WIDTH > B_WIDTH ? A_WIDTH : B_WIDTH;
  localparam W = (WIDER > Y_WIDTH ? WIDER : Y_WIDTH) + 1;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  // The reciprocal must be no wider than a factor may be.
  wire _TECHMAP_FAIL_ = !(&_TECHMAP_CONSTMSK_B_) || (|_TECHMAP_CONSTVAL_B_) !== 1'b1 || W > 188;
  wire [W-1:0] dividend = {{W{A_SIGNED ? A[A_WIDTH-1] : 1'b0}}, A};
  wire [W-1:0] divisor = {{W{B_SIGNED ? B[B_WIDTH-1] : 1'b0}}, B};
  wire [W-1:0] result;
  assign Y = result[Y_WIDTH-1:0];
  generate
    if (_TECHMAP_CELLTYPE_ == "$div") optimult_quotient _TECHMAP_REPLACE_ (.A(dividend), .B(divisor), .Y(result));
    else optimult_remainder _TECHMAP_REPLACE_ (.A(dividend), .B(divisor), .Y(result));
  endgenerate
endmodule
