<% from "parts.v" import top, ports, declaration %>
<% include "head.v" %>
`default_nettype none

«declaration(pass.module)»
    parameter integer W = «core.width»  // bits of each input
) (
«ports(core, pass.growths)»
);
<% for stage in pass.wiring.stages %>
    // Stage «loop.index»
    reg valid«loop.index»;
<% for register in stage %>
    reg signed [«top(register.growth)»:0] «register.name»;
<% endfor %>
    always @(posedge clk) begin
        valid«loop.index» <= «"in_valid" if loop.first else "valid" ~ loop.index0» && !rst;
<% for register in stage %>
        «register.name» <= «register.value»;
<% endfor %>
    end

<% endfor %>
    assign out_valid = valid«pass.latency»;
<% for output in pass.wiring.outputs %>
    assign «core.names.output»«loop.index0» = «output»;
<% endfor %>
<% if pass.wiring.partly_unused %>

    // The result does not need every bit of these.
    wire unused = &{
<% for name in pass.wiring.partly_unused %>
        «name»«"" if loop.last else ","»
<% endfor %>
    };
<% endif %>
endmodule

<% if buffer %>
<% include "core_2d.v" %>

<% endif %>
`default_nettype wire
