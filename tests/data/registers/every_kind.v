// A register of each kind that Yosys knows, round one product.
module every_kind (
    input clk, rst_n, clear, set, load, enable,
    input signed [3:0] a, b,
    output reg signed [9:0] acc,
    output reg [0:3] late,
    output reg [3:0] both, loaded,
    output [3:0] held
);
    reg [3:0] count = 4'b1010;
    reg [7:4] waiting;

    always @(posedge clk or negedge rst_n)
        if (!rst_n) acc <= 10'd5;
        else if (enable) acc <= acc + a * b;

    always @(posedge clk)
        if (enable) begin
            if (a == 0) waiting <= 4'd9;
            else waiting <= count ^ b;
        end

    always @(posedge clk) count <= &b ? 4'd0 : count + 1'b1;

    always @(negedge clk) late <= waiting + count;

    always @(posedge clk or posedge clear or posedge set)
        if (clear) both <= 0;
        else if (set) both <= 15;
        else both <= both + a;

    always @(posedge clk or posedge load)
        if (load) loaded <= count;
        else loaded <= loaded - 1'b1;

    assign held = count + waiting;
endmodule
