// A memory with byte lanes and contents, a latch, a gated clock and a black box, round a product.
(* blackbox *)
module buffer #(parameter WIDTH = 1, parameter NAME = "") (input [3:0] i, output [3:0] o);
endmodule

module lane (input clk, input [3:0] a, b, output reg [7:0] p);
    always @(posedge clk) p <= a * b;
endmodule

module passing (input clk, gate, open, input [1:0] write, input [2:0] at, input [3:0] a, b,
                output [7:0] word, output reg [3:0] latched, output [3:0] buffered);
    reg [7:0] table_ [2:7];
    wire [7:0] product;

    lane first (clk & gate, a, b, product);
    buffer #(.WIDTH(4), .NAME("fast")) pad (.i(a + b), .o(buffered));

    initial table_[3] = 8'h5a;
    always @(posedge clk) begin
        if (write[0]) table_[at][3:0] <= product[3:0];
        if (write[1]) table_[at][7:4] <= product[7:4] + a;
    end
    assign word = table_[b[2:0]] + 1'b1;

    always @* if (open) latched = a - b;
endmodule
