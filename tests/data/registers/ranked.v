// A product as people pipeline it: plain ranks before and after, beside registers that must stay.
module ranked (input clk, rst, valid, input [7:0] a, b, output reg [15:0] y, output reg done,
               output reg [15:0] total);
    reg [7:0] a_q, b_q;
    reg [15:0] product;
    reg [1:0] busy = 0;

    always @(posedge clk) begin
        a_q <= a;
        b_q <= b;
        product <= a_q * b_q;
        y <= product;
        busy <= {busy[0], valid};
        done <= rst ? 1'b0 : busy[1];
        total <= total ^ {a, b};
    end
endmodule
