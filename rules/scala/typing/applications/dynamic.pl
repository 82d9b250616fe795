% What a selection means if its receiver is a Dynamic that lacks the member, and is offered none
% (6.26.6, Dynamic Member Selection).
%
% Example: d.size(1) is d.applyDynamic("size")(1).

:- module(dynamic, [is_dynamic/3, dynamic_selection//4, dynamic_update//4]).
:- judgement(rewritten(+, -, -)).

%! is_dynamic(+G, +Type, +Name) is semidet.
%  A selection of this name is rewritten, if a value of the type has no such member.
is_dynamic(G, T, Name) :-
    derives(G, T, 'scala.Dynamic'), \+ is_dynamic_method(Name).

is_dynamic_method(Name) :-
    member(Name, [selectDynamic, applyDynamic, applyDynamicNamed, updateDynamic]).

%! dynamic_selection(+Receiver, +Name, +Usage, -Typed)// is semidet.
%  The call of the method that takes the name as a string.
dynamic_selection(Receiver, Name, Usage, Typed) -->
    {   Usage = usage{suffixes: Written}, fact(label(Name), Label),
        \+ ( once(doubt(Receiver, Name, Written, What)), undecided(What) ),
        (   Written = [types(Types)|Later]
        ->  Leading = [types(Types)]
        ;   Leading = [], Later = Written
        ),
        once(rewritten(Later, Method, Trailing)),
        append(Leading, [args(plain, [literal(Label)])|Trailing], Suffixes),
        Rewritten = usage{suffixes: Suffixes | Usage}
    },
    typed_application(select(Receiver, Method), Rewritten, Typed).

% The compiler does not rewrite what follows a call that has only the name, which might never end.
doubt(known(call(Callee, _, Lists, _), _), apply, _, What) :-
    ( Callee = named(dot(_, Name)) ; Callee = on(_, _, Name) ), is_dynamic_method(Name),
    findall(Arguments, member(args(plain, Arguments), Lists), [[_]]),
    What = 'a dynamic `apply` on the result of a dynamic method'.
doubt(_, _, Suffixes, '`using` arguments in a dynamic call') :-
    once(member(args(Passing, _), Suffixes)), Passing == using.

'Select-Dynamic' @ rewritten([], selectDynamic, []).

'Apply-Dynamic-Named' @ rewritten([args(plain, Arguments)|Later], applyDynamicNamed,
                                  [args(plain, Pairs)|Later]) :-
    member(named(_, _), Arguments), !,
    (   member(spread(_), Arguments)
    ->  violation('a dynamic call with named arguments takes no sequence argument'), fail
    ;   findall(Pair, ( member(Argument, Arguments), with_its_name(Argument, Pair) ), Pairs)
    ).

'Apply-Dynamic' @ rewritten(Suffixes, applyDynamic, Suffixes).

with_its_name(Argument, Pair) :-
    once(( Argument = named(Name, E) ; Name = '', E = Argument )),
    fact(label(Name), Label), as_tuple([literal(Label), E], Pair).

%! dynamic_update(+Env, +Target, +Value, -Update)// is semidet.
%  The assignment of the value to the target is this call of `updateDynamic`.
dynamic_update(Env, Target, E, Update) -->
    { bare(Target, select(Owner, Name)) }, Env = env{context: G},
    typed_alone(Env, Owner, Tree, S), state(Constraints),
    {   is_dynamic(G, S, Name), alternatives(Env, Tree, S, Name, []),
        \+ is_offered(Env, Tree, S, Name, Constraints), fact(label(Name), Label),
        Naming = apply(select(known(Tree, S), updateDynamic), plain, [literal(Label)]),
        Update = apply(Naming, plain, [E])
    }.
