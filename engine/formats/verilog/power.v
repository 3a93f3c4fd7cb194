// For techmap. Yosys has no circuit for a power; a constant one is a few products.
(* techmap_celltype = "$pow" *) module power(A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  parameter [B_WIDTH-1:0] _TECHMAP_CONSTMSK_B_ = 0, _TECHMAP_CONSTVAL_B_ = 0;
  localparam [B_WIDTH-1:0] N = _TECHMAP_CONSTVAL_B_;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output reg [Y_WIDTH-1:0] Y;
  wire _TECHMAP_FAIL_ = !(&_TECHMAP_CONSTMSK_B_) || (B_SIGNED && N[B_WIDTH-1]);
  wire [1023:0] _TECHMAP_DO_ = "proc; opt_expr; clean";
  wire [Y_WIDTH-1:0] base = {{Y_WIDTH{A_SIGNED ? A[A_WIDTH-1] : 1'b0}}, A};
  integer i;
  always @* begin
    Y = 1;
    for (i = B_WIDTH - 1; i >= 0; i = i - 1)
      if (N >> i == 1) Y = base;
      else if (N >> i) Y = N[i] ? Y * Y * base : Y * Y;
  end
endmodule
