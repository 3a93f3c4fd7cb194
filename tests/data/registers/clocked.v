// Each kind of register that a flip-flop can be, on one edge of one clock. Each takes a known value
// from some input, so that none stays x.
module clocked (
    input clk, rst_n, clear, set, flush, enable,
    input [3:0] a, b,
    output reg [7:0] acc,
    output reg [0:3] both,
    output reg [3:0] counted,
    output reg done,
    output [3:0] mixed
);
    reg [7:4] waiting;
    reg [3:0] plain;
    wire done_reg = ^plain;

    always @(posedge clk or negedge rst_n)
        if (!rst_n) acc <= 8'd5;
        else if (enable) acc <= acc + a * b;

    always @(posedge clk or posedge clear or posedge set)
        if (clear) both <= 0;
        else if (set) both <= 15;
        else both <= both + a;

    always @(posedge clk)
        if (enable) waiting <= a == 0 ? 4'd9 : plain ^ b;

    always @(posedge clk) begin
        if (flush) counted <= 4'd6;
        else if (b[0]) counted <= counted + a;
        plain <= a - b;
        done <= done_reg;
    end

    assign mixed = plain + waiting;
endmodule
