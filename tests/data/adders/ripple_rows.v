// An array multiplier of full adders. STYLE 0 has XORs, 1 only NORs, and 2 inverts every other row.
// With FAULT, one adder in the middle has a wrong carry on one of its eight inputs.
module adder #(parameter STYLE = 0, FAULT = 0) (input a, b, c, output sum, carry);
    wire neither = ~(a | b), same = ~(~(a | neither) | ~(b | neither));
    wire odd_alone = ~(same | c);
    assign sum = STYLE == 1 ? ~(~(same | odd_alone) | ~(c | odd_alone)) : a ^ b ^ c;
    assign carry = (STYLE == 1 ? ~(neither | odd_alone) : a & b | a & c | b & c) ^ (FAULT && a && b && c);
endmodule

module ripple_rows #(parameter N = 16, STYLE = 0, FAULT = 0) (input [N-1:0] a, b, output [2*N-1:0] y);
    genvar row, column;
    for (row = 0; row < N; row = row + 1) begin : rows
        wire [N:0] total;
        if (row == 0) begin : first
            assign total = {1'b0, b[0] ? a : {N{1'b0}}};
        end else begin : later
            wire flip = STYLE == 2 && row % 2;
            wire [N:0] carries;
            assign carries[0] = flip;
            assign total[N] = carries[N] ^ flip;
            for (column = 0; column < N; column = column + 1) begin : columns
                wire sum;
                adder #(STYLE, FAULT && row == N / 2 && column == N / 2) one (
                    (a[column] & b[row]) ^ flip, rows[row-1].total[column+1] ^ flip, carries[column],
                    sum, carries[column+1]);
                assign total[column] = sum ^ flip;
            end
        end
        assign y[row] = total[0];
    end
    assign y[2*N-1:N] = rows[N-1].total[N:1];
endmodule
