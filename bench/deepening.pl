/*  The baseline: the paper rules as they stand, under iterative deepening.

    It reads case(Context, Claim) from standard input, and prints yes or unknown for each.
    A side condition waits until its arguments are known.
*/
:- use_module(library(time)).
:- op(1150, xfx, @), op(800, xfx, '|-'), op(700, xfx, [<:, :]).
:- redefine_system_predicate(open(_, _, _)), redefine_system_predicate(close(_, _, _)).
:- dynamic (@)/2, open/3.

known(Term) :- ground(Term).

load_rules(File) :-
    read_file_to_string(File, Text, []), atomic_list_concat(Pieces, '|-', Text),
    atomic_list_concat(Pieces, '\'|-\'', Quoted), open_string(Quoted, Stream),
    repeat, read_term(Stream, Clause, [module(user)]),
    ( Clause == end_of_file -> ! ; Clause \= (:- _), assertz(Clause), fail ).

prove(G, Claim, Depth) :-
    Depth > 0, Less is Depth - 1, clause(_ @ '|-'(G, Claim), Body), body(Body, Less).

body((First, Rest), Depth) :- !, body(First, Depth), body(Rest, Depth).
body('|-'(G, Claim), Depth) :- !, prove(G, Claim, Depth).
body(premises(Judgements), Depth) :- !, maplist([Judgement]>>body(Judgement, Depth), Judgements).
body(binds(G, X, T), _) :- !, variable(G, X), when(ground(X), declared(X, T)).
body(open(Body, P, T), _) :- !, when(ground(Body-P), open(Body, P, T)).
body(path(P), _) :- !, when(ground(P), path(P)).
body(unique_member(U, D), _) :- !, when(ground(U), unique_member(U, D)).
body(replaces(P, Q, T, U), _) :- !,
    when(( ground(P-Q-T) ; ground(P-Q-U) ),
         ( ground(T) -> replaces(P, Q, T, U) ; replaces(Q, P, U, T) )).
body(Goal, _) :- call(Goal).

derivable(G, Claim) :- between(1, inf, Depth), call_residue_vars(prove(G, Claim, Depth), []), !.

main :-
    current_prolog_flag(argv, [Limit|Files]), atom_number(Limit, Seconds),
    maplist(load_rules, Files),
    repeat, read(Case),
    (   Case = case(Shared, G, Claim)
    ->  maplist(call, Shared),
        (   catch(call_with_time_limit(Seconds, derivable(G, Claim)), _, fail)
        ->  writeln(yes)
        ;   writeln(unknown)
        ),
        fail
    ;   halt
    ).
