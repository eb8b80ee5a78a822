// The mapped netlist, for OpenSTA. Every path to time runs between registers, so only the clock is
// a port. A cell's name is escaped, since it may have any character.
module timed (n«clock»);
    input n«clock»;
<% for net in wires %>
    wire n«net»;
<% endfor %>
<% for instance in instances %>
    \«instance.cell» c«loop.index0» («instance.pins|join(", ")»);
<% endfor %>
endmodule
