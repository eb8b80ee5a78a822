<% set signed = "int" ~ word.bits ~ "_t" %>
<% set sign = "0x8" ~ "0" * (word.bits // 4 - 1) ~ word.suffix %>
<% set rest = "0x7" ~ "f" * (word.bits // 4 - 1) ~ word.suffix %>
<% set signature %>void «name»_«names.direction»(const «signed» «names.input»[«inputs»], «signed» «names.output»[«outputs|length»])<% endset %>
/*
<% for line in description %>
 * «line»
<% endfor %>
 *
<% if rounds %>
 * No value overflows «word.bits» bits if no «names.input» exceeds «limit» in magnitude; beyond that, «names.output» may be wrong.
<% else %>
 * Exact whenever each «names.output» fits in «word.bits» bits, as it does if no «names.input» exceeds «limit» in magnitude; beyond that, «names.output» wraps.
<% endif %>
<% if width is not none %>
 * Every «names.input» of «width» bits is within that limit.
<% endif %>
<% if round_trip_limit is none %>
<% elif names.direction == "forward" %>
 * Within the same limit, «name»_inverse returns x exactly.
<% else %>
 * From the y that «name»_forward gives, it returns x exactly if no x exceeds «round_trip_limit» in magnitude.
<% endif %>
 * The arithmetic is unsigned, so no input has undefined behaviour. x and y may be the same array.
 */
#include <stdint.h>

«signature»;

static «signed» «prefix»_signed(«word.unsigned» bits)
{
    return (bits & «sign») ? -(«signed»)(~bits & «rest») - 1 : («signed»)(bits & «rest»);
}

<% if rounds %>
/* A signed value over a power of two, rounded down. */
static «word.unsigned» «prefix»_floor(«word.unsigned» bits, int places)
{
    return ((bits & «rest») >> places) - ((bits & «sign») >> places);
}

<% endif %>
«signature»
{
<% for i in range(inputs) %>
    const «word.unsigned» s«i» = («word.unsigned»)«names.input»[«i»];
<% endfor %>

<% for node in nodes %>
    const «word.unsigned» s«inputs + loop.index0» = «node»;
<% endfor %>
<% for i in unused %>
    (void)s«i»;
<% endfor %>

<% for output in outputs %>
    «names.output»[«loop.index0»] = «prefix»_signed(«output»);
<% endfor %>
}
