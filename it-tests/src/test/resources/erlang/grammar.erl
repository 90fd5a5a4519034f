%% What is wrong with a decoded message: result codes, each with the AVP to blame.
-module(grammar).

-export([faults/2]).

-include_lib("diameter/include/diameter.hrl").

-define(BASE, diameter_gen_base_rfc6733).
-define(INVALID_AVP_BITS, 3009).

%% OTP finds missing, repeated, ill-formed and unexpected M-flagged AVPs. It does not look for a missing M bit, nor at
%% the place of Session-Id.
faults(#diameter_packet{msg = ['answer-message' | _]} = Packet, Dictionary) when Dictionary /= ?BASE ->
    faults(Packet, ?BASE);
faults(#diameter_packet{msg = [Name | _], avps = Avps, errors = Errors}, Dictionary) ->
    [case E of {Code, Avp} -> {Code, notation:name(Avp)}; Code -> {Code, "header"} end || E <- Errors, not tolerated(E)]
        ++ missing_m_bits(Name, Avps, Dictionary)
        ++ [{5008, "Session-Id"} || #diameter_avp{name = 'Session-Id'} <- tl(Avps)].

%% A departure from the grammars. A VLAN has no endpoints, which RFC 4005 section 7.1 requires of Tunneling. OTP
%% refuses such a group even with M clear; this check lets that form pass.
tolerated({5005, #diameter_avp{name = 'Tunneling', is_mandatory = false}}) -> true;
%% freeDiameterd adds Route-Record to the answers that it relays, where few grammars list it.
tolerated({5001, #diameter_avp{name = 'Route-Record'}}) -> true;
tolerated(_) -> false.

missing_m_bits(Parent, Avps, Dictionary) ->
    lists:flatmap(fun(Avp) -> missing_m_bit(Parent, Avp, Dictionary) end, Avps).

missing_m_bit(_, [#diameter_avp{name = 'Failed-AVP', is_mandatory = true} | _], _) ->
    [];
missing_m_bit(_, [#diameter_avp{name = Group, is_mandatory = true} | Members], Dictionary) ->
    missing_m_bits(Group, Members, Dictionary);
missing_m_bit(Parent, [Group | _], Dictionary) ->
    missing_m_bit(Parent, Group, Dictionary);
missing_m_bit(_, #diameter_avp{name = 'Tunneling', value = undefined}, _) ->
    [];
%% Another departure. RFC 4072 section 3 puts STR, ASR and RAR under both RFC 4005 and the base protocol,
%% whose grammars do not list this AVP. Only with M clear does it suit both.
missing_m_bit(_, #diameter_avp{name = 'Origin-AAA-Protocol'}, eap) ->
    [];
missing_m_bit(Parent, #diameter_avp{name = Name, is_mandatory = false} = Avp, Dictionary) when Name /= undefined ->
    {_, Flags, _} = Dictionary:avp_header(Name),
    [{?INVALID_AVP_BITS, notation:name(Avp)} || Flags band 16#40 /= 0, Dictionary:avp_arity(Parent, Name) /= 0];
missing_m_bit(_, _, _) ->
    [].
