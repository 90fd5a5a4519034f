%% What strict_peer answers. Everyone's password is "password-of-" and the user name; the part of the name before
%% any "@" picks the service.
-module(subscribers).

-export([answer/2]).

-include_lib("diameter/include/diameter.hrl").

-define(AUTHORIZE_ONLY, 2).
-define(MULTI_ROUND, 1001).
-define(SUCCESS, 2001).
-define(REJECTED, 4001).
-define(AUTHORIZATION_REJECTED, 5003).
-define(MICROSOFT, 311).
-define(CISCO, 9).

answer('AAR', Request) -> {'AAA', maps:merge(echo(Request), login(Request))};
answer('DER', Request) -> {'DEA', maps:merge(echo(Request), eap_md5(Request))};
answer('STR', _) -> {'STA', #{'Result-Code' => ?SUCCESS}};
answer('ASR', Request) -> {'ASA', consent(Request)};
answer('RAR', Request) -> {'RAA', consent(Request)};
answer('ACR', Request) ->
    Echoed = maps:with(['Accounting-Record-Type', 'Accounting-Record-Number', 'Acct-Application-Id'], Request),
    {'ACA', Echoed#{'Result-Code' => ?SUCCESS}}.

consent(#{'User-Name' := [<<"stubborn", _/binary>>]}) -> #{'Result-Code' => ?AUTHORIZATION_REJECTED};
consent(_) -> #{'Result-Code' => ?SUCCESS}.

echo(Request) -> maps:with(['Auth-Application-Id', 'Auth-Request-Type'], Request).

login(#{'Auth-Request-Type' := ?AUTHORIZE_ONLY, 'User-Name' := [<<"lapsed">>]}) ->
    #{'Result-Code' => ?AUTHORIZATION_REJECTED};
login(#{'Auth-Request-Type' := ?AUTHORIZE_ONLY}) ->
    #{'Result-Code' => ?SUCCESS, 'Filter-Id' => [<<"renewed">>]};
login(#{'State' := [<<"asked-for-code">>]} = Request) ->
    verdict(maps:get('User-Password', Request, []) == [<<"424242">>], Request);
login(#{'User-Name' := [User]} = Request) ->
    case {authentic(password(User), Request), local_part(User)} of
        {true, <<"token">>} ->
            #{'Result-Code' => ?MULTI_ROUND, 'State' => [<<"asked-for-code">>], 'Reply-Message' => [<<"Code?">>],
              'Multi-Round-Time-Out' => [45], 'Prompt' => [0]};
        {Authentic, _} ->
            verdict(Authentic, Request)
    end;
login(Request) ->
    verdict(false, Request).

authentic(Password, #{'User-Password' := [Given]}) ->
    Given == Password;
%% RFC 1994 section 4.1
authentic(Password, #{'CHAP-Auth' := [#{'CHAP-Ident' := Ident, 'CHAP-Response' := [Response]}],
                      'CHAP-Challenge' := [Challenge]}) ->
    Response == erlang:md5([Ident, Password, Challenge]);
%% A MAC login: Service-Type is Call-Check, and the one known device needs no password.
authentic(_, #{'Service-Type' := [10], 'User-Name' := [Device]}) ->
    Device == <<"00-00-5E-00-53-01">>;
%% RFC 2548 sections 2.1.2 and 2.1.3
authentic(Password, #{avps := Avps}) ->
    case maps:from_list([{Code, Data} || #diameter_avp{vendor_id = ?MICROSOFT, code = Code, data = Data} <- Avps]) of
        #{11 := Challenge, 1 := <<_:26/binary, Response/binary>>} -> Response == nt_response(Challenge, Password);
        _ -> false
    end.

%% RFC 2433 appendix A.5
nt_response(Challenge, Password) ->
    Hash = crypto:hash(md4, unicode:characters_to_binary(Password, utf8, {utf16, little})),
    << <<(crypto:crypto_one_time(des_ecb, << <<Bits:7, 0:1>> || <<Bits:7>> <= Key >>, Challenge, true))/binary>>
       || <<Key:7/binary>> <= <<Hash/binary, 0:40>> >>.

%% RFC 3748 sections 5.1 and 5.4. The challenge travels in State.
eap_md5(#{'EAP-Payload' := <<2, Id, _:16, 1, _/binary>>}) ->
    Challenge = crypto:strong_rand_bytes(16),
    #{'Result-Code' => ?MULTI_ROUND, 'State' => [Challenge],
      'EAP-Payload' => [<<1, (Id + 1), 22:16, 4, 16, Challenge/binary>>]};
eap_md5(#{'EAP-Payload' := <<2, Id, _:16, 4, 16, Response:16/binary, _/binary>>,
          'State' := [Challenge], 'User-Name' := [User]} = Request) ->
    Authentic = Response == erlang:md5([Id, password(User), Challenge]),
    Code = case Authentic of true -> 3; false -> 4 end,
    (verdict(Authentic, Request))#{'EAP-Payload' => [<<Code, Id, 4:16>>]};
eap_md5(Request) ->
    verdict(false, Request).

verdict(false, _) ->
    #{'Result-Code' => ?REJECTED, 'Reply-Message' => [<<"Wrong password">>]};
verdict(true, #{'User-Name' := [User], server := Server}) ->
    (service(local_part(User)))#{'Result-Code' => ?SUCCESS, 'Class' => [<<"class-of-", User/binary>>],
                                 'Filter-Id' => [User], 'Reply-Message' => [Server]}.

service(<<"office">>) ->
    Vlan = [#diameter_avp{code = Code, is_mandatory = true, data = Data}
            || {Code, Data} <- [{64, <<13:32>>}, {65, <<6:32>>}, {81, <<"42">>}]],
    #{'Session-Timeout' => [7200], 'Authorization-Lifetime' => [3600], 'Re-Auth-Request-Type' => [1],
      'Framed-IP-Address' => [<<198, 51, 100, 7>>],
      'AVP' => [#diameter_avp{code = 401, is_mandatory = true, data = Vlan},
                #diameter_avp{vendor_id = ?CISCO, code = 1, data = <<"shell:priv-lvl=15">>},
                #diameter_avp{vendor_id = ?MICROSOFT, code = 28, data = <<198, 51, 100, 53>>}]};
service(<<"wholesale">>) ->
    #{'Tunneling' => [#{'Tunnel-Type' => 3, 'Tunnel-Medium-Type' => 1, 'Tunnel-Client-Endpoint' => <<"203.0.113.1">>,
                        'Tunnel-Server-Endpoint' => Lns, 'Tunnel-Password' => [<<"key-of-", Lns/binary>>]}
                      || Lns <- [<<"203.0.113.8">>, <<"203.0.113.9">>]]};
%% A restriction that no gateway can know. 32473 is the enterprise number for examples (RFC 5612).
service(<<"restricted">>) ->
    #{'AVP' => [#diameter_avp{vendor_id = 32473, code = 70000, is_mandatory = true, data = <<1:32>>}]};
service(_) ->
    #{}.

password(User) -> <<"password-of-", User/binary>>.

local_part(User) -> hd(binary:split(User, <<"@">>)).
