<# The top bit of a value that is `growth` bits wider than the inputs. #>
<% macro top(growth) %>W<% if growth != 1 %>«"%+d"|format(growth - 1)»<% endif %><% endmacro %>
<% macro declaration(module) %>
// The file may have another name than the module.
// verilator lint_off DECLFILENAME
module «module» #(
// verilator lint_on DECLFILENAME<% endmacro %>
<% macro ports(core, growths) %>
    input  wire clk,
    input  wire rst,
    input  wire in_valid,
<% for i in range(core.inputs) %>
    input  wire signed [W-1:0] «core.names.input»«i»,
<% endfor %>
    output wire out_valid,
<% for growth in growths %>
    output wire signed [«top(growth)»:0] «core.names.output»«loop.index0»«"" if loop.last else ",\n"»<% endfor %>
<% endmacro %>
<% macro connect(port, signal, size) %>
<% for i in range(size) %>.«port»«i»(«signal|replace("#", i|string)»)«"" if loop.last else ", "»<% endfor %>
<% endmacro %>
