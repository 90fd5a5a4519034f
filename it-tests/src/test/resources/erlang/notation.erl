%% Messages as lines of text, for the tests to read and write.
-module(notation).

-export([print/3, name/1, read/3]).

-include_lib("diameter/include/diameter.hrl").

%% One line of tab-separated fields: a label, command, application, T flag, faults, then Name=value for each AVP.
print(Label, #diameter_packet{header = Header, msg = [Name | _], avps = Avps}, Faults) ->
    #diameter_header{application_id = Application, is_retransmitted = Again} = Header,
    Fields = [Label, atom_to_list(Name), integer_to_list(Application), atom_to_list(Again),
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

%% The fields of a command or group, from [Name, Value] pairs. A name is also Group.Member, or vendor/code for an AVP
%% that no dictionary has, which gets the M bit.
read(Parent, Pairs, Dictionary) ->
    Split = [{string:split(Name, "."), Value} || [Name, Value] <- Pairs],
    Groups = [{Group, [[Member, Value] || {[G, Member], Value} <- Split, G == Group]}
              || Group <- lists:usort([G || {[G, _], _} <- Split])],
    Fields = [field(string:split(Name, "/"), Value, Dictionary)
              || {Name, Value} <- [{N, V} || {[N], V} <- Split] ++ Groups],
    maps:from_list([{Name, case Dictionary:avp_arity(Parent, Name) of
                               1 -> proplists:get_value(Name, Fields);
                               0 -> error({not_in_grammar, Parent, Name});
                               _ -> proplists:get_all_values(Name, Fields)
                           end}
                    || {Name, _} <- Fields]).

field([Vendor, Code], Value, _) ->
    {'AVP', #diameter_avp{vendor_id = list_to_integer(Vendor), code = list_to_integer(Code), is_mandatory = true,
                          data = bytes(Value)}};
field([Text], Value, Dictionary) ->
    Name = list_to_atom(Text),
    {Code, _, Vendor} = Dictionary:avp_header(Name),
    {Name, case Dictionary:avp_name(Code, Vendor) of
               {_, 'Grouped'} -> read(Name, Value, Dictionary);
               {_, T} when T == 'Unsigned32'; T == 'Unsigned64'; T == 'Integer32'; T == 'Enumerated' ->
                   list_to_integer(Value);
               _ -> bytes(Value)
           end}.

bytes("0x" ++ Hex) -> binary:decode_hex(list_to_binary(Hex));
bytes(Text) -> list_to_binary(Text).
