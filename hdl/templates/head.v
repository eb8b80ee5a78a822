<# The comment at the head of a core's file. #>
<% set is_inverse = core.names.direction == "inverse" %>
<% set n = core.inputs %>
<% set k = core.growths|length %>
<% for line in description %>
// «line»
<% endfor %>
//
<% if buffer %>
<# Passes that round do not commute, so the inverse must undo the pass down the columns first. #>
<% set first, second = ["column", "row"] if is_inverse else ["row", "column"] %>
<% set given = core.names.input|upper %>
<% set result = core.names.output|upper %>
// That is one pass. «core.module» takes «n» by «n» blocks «given», and makes a pass along each «first» and then each «second».
<% if not rounds and is_inverse %>
// So X = U Y U'. To undo Y = T X T', first divide each entry of Y by the entries of D for its row and its column.
<% elif not rounds %>
// So Y = T X T', with no rounding between the passes.
<% endif %>
// Each clock with in_valid takes the next «first» of «given». The «second»s of «result» come out on «k» clock«"s in a row" if k > 1 else ""», the first
// «core.latency» clocks after the block's last «first». Blocks may follow each other with no gap.
<% else %>
// One vector on each clock, with a latency of «core.latency»: «core.names.output» and out_valid follow «core.names.input» and in_valid.
<% endif %>
// Values are two's complement, and no input overflows a register.
<% if rounds %>
// W may be raised, but not lowered, since the registers leave room for rounding at this width.
<% endif %>
<% if round_trip and is_inverse %>
// It returns x exactly if each y fits in W bits, as it does at W = «core.width» if no x exceeds «round_trip.UpTo» in magnitude.
<% elif round_trip %>
// The inverse core returns every x exactly, if its own W is at least this W + «round_trip.WithGrowth».
<% endif %>
// rst is synchronous, and «"starts a new block" if buffer else "clears only the valid flags"».
