%% A Diameter server that refuses any request outside its command's grammar, and prints what it decoded.
%% A line on standard input releases the held answers; the end of standard input stops it.
-module(strict_server).

-export([main/1, message/2]).
-export([peer_up/4, peer_down/4, handle_request/4]).

-include_lib("diameter/include/diameter.hrl").

-define(BASE, diameter_gen_base_rfc6733).
-define(INVALID_AVP_BITS, 3009).

main([Host, Realm, Address, Port]) ->
    {ok, Ip} = inet:parse_address(Address),
    register(holder, spawn_link(fun hold/0)),
    ok = diameter:start(),
    ok = diameter:start_service(server, [
        {'Origin-Host', Host},
        {'Origin-Realm', Realm},
        {'Vendor-Id', 0},
        {'Product-Name', "strict_server"},
        {'Auth-Application-Id', [1, 5]},
        {'Acct-Application-Id', [3]},
        {decode_format, map},
        {string_decode, false},
        {strict_mbit, true},
        {restrict_connections, false}
        | [{application, [{alias, D}, {dictionary, D}, {module, [?MODULE, D]}, {request_errors, callback}]}
           || D <- [?BASE, nasreq, eap, accounting]]
    ]),
    {ok, _} = diameter:add_transport(server, {listen, [
        {transport_module, diameter_tcp},
        {transport_config, [{ip, Ip}, {port, list_to_integer(Port)}, {reuseaddr, true}, {nodelay, true},
                            {message_cb, {?MODULE, message, []}}]},
        %% A peer that comes back is served at once, not after three watchdog periods.
        {watchdog_config, [{okay, 0}]}
    ]}),
    await_listener(),
    obey().

await_listener() ->
    case diameter_tcp:ports() of
        [] -> timer:sleep(10), await_listener();
        _ -> io:put_chars("listening\n")
    end.

obey() ->
    case io:get_line("") of
        eof -> halt();
        _ -> holder ! release, obey()
    end.

hold() ->
    receive release -> let_through() end.

let_through() ->
    receive {waiting, Pid} -> Pid ! go, let_through() end.

%% CER, DWR and DPR never reach handle_request, so they are printed on their way in.
message(recv, <<_:32, 1:1, _:7, Code:24, _/binary>> = Bin) when Code == 257; Code == 280; Code == 282 ->
    Packet = diameter_codec:decode(?BASE, #{decode_format => map, string_decode => false, rfc => 6733}, Bin),
    print(Packet, faults(Packet, ?BASE)),
    [Bin];
message(ack, _) -> [];
message(_, Message) -> [Message].

peer_up(_, {_, #diameter_caps{origin_host = {_, Peer}}}, State, Dictionary) ->
    io:format("up ~s ~s~n", [Peer, Dictionary]),
    State.

peer_down(_, _, State, _) -> State.

handle_request(#diameter_packet{msg = [Name | Request], avps = Avps} = Packet, _, {_, Caps}, Dictionary) ->
    #diameter_caps{origin_host = {Host, _}, origin_realm = {Realm, _}} = Caps,
    Faults = faults(Packet, Dictionary),
    print(Packet, Faults),
    Origin = #{'Origin-Host' => Host, 'Origin-Realm' => Realm},
    case Faults of
        [] ->
            wait_if_held(Request),
            {Answer, Fields} = subscribers:answer(Name, Request#{avps => Avps, server => Host}),
            Echoed = maps:with(['Session-Id', 'Proxy-Info'], Request),
            reply([Answer | maps:merge(Fields, maps:merge(Echoed, Origin))]);
        [{Code, _} | _] ->
            Session = [Id || #diameter_avp{name = 'Session-Id', value = Id} <- Avps],
            reply(['answer-message' | Origin#{'Session-Id' => Session, 'Result-Code' => Code}])
    end.

reply(Message) -> {reply, #diameter_packet{msg = Message, errors = false}}.

wait_if_held(#{'User-Name' := [<<"held", _/binary>>]}) ->
    holder ! {waiting, self()},
    receive go -> ok end;
wait_if_held(_) -> ok.

%% OTP finds missing, repeated, ill-formed and unexpected M-flagged AVPs. It does not look for a missing M bit, nor at
%% the place of Session-Id.
faults(#diameter_packet{msg = [Name | _], avps = Avps, errors = Errors}, Dictionary) ->
    [case E of {Code, Avp} -> {Code, name(Avp)}; Code -> {Code, "header"} end || E <- Errors, not tolerated(E)]
        ++ missing_m_bits(Name, Avps, Dictionary)
        ++ [{5008, "Session-Id"} || #diameter_avp{name = 'Session-Id'} <- tl(Avps)].

%% The one departure from the grammars. A VLAN has no endpoints, which RFC 4005 section 7.1 requires of Tunneling. OTP
%% refuses such a group even with M clear; this server lets that form pass.
tolerated({5005, #diameter_avp{name = 'Tunneling', is_mandatory = false}}) -> true;
tolerated(_) -> false.

missing_m_bits(Parent, Avps, Dictionary) ->
    lists:flatmap(fun(Avp) -> missing_m_bit(Parent, Avp, Dictionary) end, Avps).

missing_m_bit(_, [#diameter_avp{name = Group, is_mandatory = true} | Members], Dictionary) ->
    missing_m_bits(Group, Members, Dictionary);
missing_m_bit(Parent, [Group | _], Dictionary) ->
    missing_m_bit(Parent, Group, Dictionary);
missing_m_bit(_, #diameter_avp{name = 'Tunneling', value = undefined}, _) ->
    [];
missing_m_bit(Parent, #diameter_avp{name = Name, is_mandatory = false} = Avp, Dictionary) when Name /= undefined ->
    {_, Flags, _} = Dictionary:avp_header(Name),
    [{?INVALID_AVP_BITS, name(Avp)} || Flags band 16#40 /= 0, Dictionary:avp_arity(Parent, Name) /= 0];
missing_m_bit(_, _, _) ->
    [].

%% One line of tab-separated fields: "request", command, application, T flag, faults, then Name=value for each AVP.
print(#diameter_packet{header = Header, msg = [Name | _], avps = Avps}, Faults) ->
    #diameter_header{application_id = Application, is_retransmitted = Again} = Header,
    Fields = ["request", atom_to_list(Name), integer_to_list(Application), atom_to_list(Again),
              lists:join(",", [[integer_to_list(Code), " ", Avp] || {Code, Avp} <- Faults])
              | pairs("", Avps)],
    io:put_chars(iolist_to_binary([lists:join("\t", Fields), "\n"])).

pairs(Prefix, Avps) ->
    lists:flatmap(fun([Group | Members]) -> pairs([Prefix, name(Group), "."], Members);
                     (Avp) -> [[Prefix, name(Avp), "=", value(Avp)]]
                  end, Avps).

name(#diameter_avp{name = undefined, vendor_id = undefined, code = Code}) -> integer_to_list(Code);
name(#diameter_avp{name = undefined, vendor_id = Vendor, code = Code}) -> io_lib:format("~b/~b", [Vendor, Code]);
name(#diameter_avp{name = Name}) -> atom_to_list(Name).

value(#diameter_avp{value = undefined, data = Data}) -> text(Data);
value(#diameter_avp{value = Value}) when is_binary(Value) -> text(Value);
value(#diameter_avp{value = Value}) -> io_lib:format("~w", [Value]).

text(Bytes) ->
    case lists:all(fun(B) -> B >= 32 andalso B < 127 end, binary_to_list(Bytes)) of
        true -> Bytes;
        false -> ["0x", string:lowercase(binary:encode_hex(Bytes))]
    end.
