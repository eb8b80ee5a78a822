<% from "parts.v" import top, ports, connect, declaration %>
<% set n = core.inputs %>
<% set k = core.growths|length %>
<% macro address(value) %>«buffer.address_bits»'d«value»<% endmacro %>
<% set column = "{1'b0, column}" if buffer.address_bits > buffer.column_bits else "column" %>
// Rows and columns are named here as the buffer holds them: each vector that comes in is a row.
«declaration(core.module)»
    parameter integer W = «core.width»  // bits of each input
) (
«ports(core, core.growths)»
);
    wire row_valid;
<% for growth in pass.growths %>
    wire signed [«top(growth)»:0] r«loop.index0»;
<% endfor %>
    «pass.module» #(.W(W)) rows (
        .clk(clk), .rst(rst), .in_valid(in_valid), .out_valid(row_valid),
        «connect(core.names.input, core.names.input ~ "#", n)»,
        «connect(core.names.output, "r#", k)»
    );

    // The transpose buffer has two banks: one fills by rows while the other drains by columns.
    reg bank, draining, column_valid;
    reg [«buffer.row_bits - 1»:0] row;
    reg [«buffer.column_bits - 1»:0] column;
    always @(posedge clk) begin
        column_valid <= draining;
        if (draining) begin
            column <= column + 1'b1;
            if (column == «buffer.column_bits»'d«k - 1») draining <= 1'b0;
        end
        if (row_valid) begin
            row <= row + 1'b1;
            if (row == «buffer.row_bits»'d«n - 1») begin
                row <= 0;
                column <= 0;
                bank <= !bank;
                draining <= 1'b1;
            end
        end
        if (rst) {bank, draining, column_valid, row} <= 0;
    end

<% for i in range(n) %>
    (* mem2reg *) reg signed [«top(buffer.growth)»:0] row«i» [0:«2 * k - 1»];
    reg signed [«top(buffer.growth)»:0] c«i»;
    always @(posedge clk) begin
        if (row_valid && row == «buffer.row_bits»'d«i») begin
<% for j in range(k) %>
            row«i»[bank ? «address(k + j)» : «address(j)»] <= «buffer.stored[j]»;
<% endfor %>
        end
        c«i» <= row«i»[bank ? «column» : «address(k)» + «column»];
    end

<% endfor %>
    «pass.module» #(.W(W + «buffer.growth»)) columns (
        .clk(clk), .rst(rst), .in_valid(column_valid), .out_valid(out_valid),
        «connect(core.names.input, "c#", n)»,
        «connect(core.names.output, core.names.output ~ "#", k)»
    );
endmodule
