%% A Diameter server or client that holds every message it gets against its command's grammar, and prints what it
%% decoded. It refuses a request with a fault. Standard input gives it orders, and stops it by ending.
-module(strict_peer).

-export([main/1, message/2]).
-export([peer_up/4, peer_down/4, handle_request/4]).
-export([pick_peer/5, prepare_request/4, handle_answer/5, handle_error/5]).

-include_lib("diameter/include/diameter.hrl").

-define(BASE, diameter_gen_base_rfc6733).

main([Role, Host, Realm, Address, Port]) ->
    {ok, Ip} = inet:parse_address(Address),
    register(holder, spawn_link(fun hold/0)),
    ok = diameter:start(),
    ok = diameter:start_service(?MODULE, [
        {'Origin-Host', Host},
        {'Origin-Realm', Realm},
        {'Vendor-Id', 0},
        {'Product-Name', "strict_peer"},
        {'Auth-Application-Id', [1, 5]},
        {'Acct-Application-Id', [3]},
        {decode_format, map},
        {string_decode, false},
        {strict_mbit, true},
        {restrict_connections, false}
        | [{application, [{alias, D}, {dictionary, D}, {module, [?MODULE, D]}, {request_errors, callback},
                          {answer_errors, callback}]}
           || D <- [?BASE, nasreq, eap, accounting]]
    ]),
    open(Role, Ip, list_to_integer(Port)),
    obey([["Origin-Host", Host], ["Origin-Realm", Realm]]).

open("listen", Ip, Port) ->
    add_transport(listen, [{ip, Ip}, {port, Port}, {reuseaddr, true}]),
    await_listener();
open("connect", Ip, Port) ->
    add_transport(connect, [{raddr, Ip}, {rport, Port}]).

add_transport(Role, Options) ->
    {ok, _} = diameter:add_transport(?MODULE, {Role, [
        {transport_module, diameter_tcp},
        {transport_config, Options ++ [{nodelay, true}, {message_cb, {?MODULE, message, []}}]},
        %% A peer that comes back is served at once, not after three watchdog periods.
        {watchdog_config, [{okay, 0}]}
    ]}).

await_listener() ->
    case diameter_tcp:ports() of
        [] -> timer:sleep(10), await_listener();
        _ -> io:put_chars("listening\n")
    end.

obey(Origin) ->
    case io:get_line("") of
        eof -> halt();
        Line -> obey(string:split(string:chomp(Line), "\t", all), Origin), obey(Origin)
    end.

%% "release" lets the held answers go. "send" has a label for the answer, a dictionary, a command and AVPs.
obey(["release"], _) ->
    holder ! release;
obey(["send", Label, Application, Command | Avps], Origin) ->
    [Dictionary, Name] = [list_to_atom(Application), list_to_atom(Command)],
    Fields = notation:read(Name, Origin ++ [string:split(Avp, "=") || Avp <- Avps], Dictionary),
    #diameter_packet{} = Answer = diameter:call(?MODULE, Dictionary, [Name | Fields], [{timeout, 30000}]),
    notation:print(Label, Answer, grammar:faults(Answer, Dictionary)).

pick_peer([Peer | _], _, _, _, _) -> {ok, Peer}.

prepare_request(Packet, _, _, _) -> {send, Packet}.

handle_answer(Packet, _, _, _, _) -> Packet.

handle_error(Reason, _, _, _, _) -> {error, Reason}.

hold() ->
    receive release -> let_through() end.

let_through() ->
    receive {waiting, Pid} -> Pid ! go, let_through() end.

%% CER, DWR and DPR never reach handle_request, so they are printed on their way in.
message(recv, <<_:32, 1:1, _:7, Code:24, _/binary>> = Bin) when Code == 257; Code == 280; Code == 282 ->
    Packet = diameter_codec:decode(?BASE, #{decode_format => map, string_decode => false, rfc => 6733}, Bin),
    notation:print("request", Packet, grammar:faults(Packet, ?BASE)),
    [Bin];
message(ack, _) -> [];
message(_, Message) -> [Message].

peer_up(_, {_, #diameter_caps{origin_host = {_, Peer}}}, State, Dictionary) ->
    io:format("up ~s ~s~n", [Peer, Dictionary]),
    State.

peer_down(_, _, State, _) -> State.

handle_request(#diameter_packet{msg = [Name | Request], avps = Avps} = Packet, _, {_, Caps}, Dictionary) ->
    #diameter_caps{origin_host = {Host, _}, origin_realm = {Realm, _}} = Caps,
    Faults = grammar:faults(Packet, Dictionary),
    notation:print("request", Packet, Faults),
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
