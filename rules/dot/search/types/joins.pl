% A type above two others.
%
% Example: For {a: Cat; b: Top} and {a: Dog} it is {a: Animal}.

:- module(joins, [join/4]).

%! join(+W, +S, +T, -Join) is semidet.
%  Join is above S and T. DOT has no unions, so this keeps what the two types have in common, to a
%  depth.
join(W, S, T, Join) :- limit(join_depth, Depth), join(W, Depth, S, T, Join).

join(W, Depth, S, T, Join) :-
    (   sub(W, S, T, _)
    ->  Join = T
    ;   sub(W, T, S, _)
    ->  Join = S
    ;   findall(Common,
                ( above(W, S, Key, Atom, _), common(W, Depth, Key, Atom, T, Common) ),
                Found),
        strongest(W, Found, [], Kept), meet_all(Kept, Join)
    ).

common(W, Depth, Key, Atom, T, Common) :-
    (   sub(W, T, Atom, _)
    ->  Common = Atom
    ;   Depth > 0,
        Less is Depth - 1,
        above(W, T, Key, Other, _),
        joined_atoms(W, Less, Atom, Other, Common)
    ).

joined_atoms(W, Depth, fld(A, S), fld(_, T), fld(A, U)) :- join(W, Depth, S, T, U).
joined_atoms(W, Depth, typ(A, L1, S), typ(_, L2, T), typ(A, L, U)) :-
    join(W, Depth, S, T, U),
    (   has_rule('Typ-<:-Typ-Inv1'), L1 \== bot, L2 \== bot
    ->  meet(L1, L2, L)
    ;   L = bot
    ).
joined_atoms(W, Depth, all(P, S), all(P, T), all(P, U)) :-
    dangling(S, 0), dangling(T, 0), join(W, Depth, S, T, U).
