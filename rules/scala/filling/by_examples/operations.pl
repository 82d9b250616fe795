% What a program that is grown from examples may call. It has simple types, which only steer it: its
% text is checked by the rules of Scala in the end.
%
% A type is int, bool, char, text, seq(Class, T), set(T), map(K, V), option(T), either(A, B),
% tuple(Ts), fn(Ts, T), or one of the user's. An operation is operation(How, Takes, Gives), and none
% of them throws. How is send(Name, Counts) for a method with lists of that many arguments,
% make(Class), list(Class), call, user(Path, Counts), then(How, Name), parity(Comparison), or
% pairwise, which zips and maps.
%
% Example: With seq('List', int) among the types, `sum` takes that and gives an int.

%! types_in_play(+Width, +Sums, +Given, -Types) is det.
%  Those of the signature, their parts, and what lies on the way between them.
types_in_play(Width, Sums, Given, Types) :-
    findall(T, ( member(Whole, Given), type_part(Sums, Whole, 4, T) ), Parts),
    without_repeats([bool|Parts], Own),
    findall(T, on_the_way(Width, Own, T), Others),
    append(Own, Others, All),
    without_repeats(All, Types).

type_part(Sums, Whole, Depth, T) :-
    (   T = Whole
    ;   Depth > 0, Less is Depth - 1,
        (   Whole = fn(Takes, Gives), member(Part, [Gives|Takes])
        ;   Whole = map(K, V), member(Part, [K, V])
        ;   ( Whole = set(Part) ; Whole = seq(_, Part) )
        ;   Whole \= seq(_, _), Whole \== int, cases_of(Sums, Whole, Cases),
            member(case(_, Fields), Cases), member(Part, Fields), Part \== Whole
        ),
        type_part(Sums, Part, Less, T)
    ).

on_the_way(_, Types, int) :- member(T, Types), ( T == text ; T = seq(_, _) ).
on_the_way(_, Types, option(T)) :- ( member(seq(_, T), Types) ; member(map(_, T), Types) ).
on_the_way(_, Types, map(K, seq(C, T))) :- member(map(K, _), Types), member(seq(C, T), Types).
on_the_way(_, Types, char) :- member(text, Types).
on_the_way(wide, Types, T) :-
    member(seq(C, A), Types),
    (   member(B, [int|Types]), ( B == int ; member(seq(C, B), Types) ),
        member(T, [tuple([A, B]), seq(C, tuple([A, B]))])
    ;   member(B, Types), member(B, [int, text]), T = seq(C, B)
    ).
on_the_way(wide, Types, seq('List', T)) :- member(text, Types), member(T, [text, char]).

%! cases_of(+Sums, +Type, -Cases) is semidet.
%  A number is `zero` if it is none or less, and else has the number before it.
cases_of(Sums, T, Cases) :-
    (   T = seq(_, A)
    ->  Cases = [case(nil, []), case(cons, [A, T])]
    ;   T = option(A)
    ->  Cases = [case('scala.None$', []), case('scala.Some', [A])]
    ;   T = either(A, B)
    ->  Cases = [case('scala.util.Left', [A]), case('scala.util.Right', [B])]
    ;   T = tuple(Parts)
    ->  Cases = [case(tuple, Parts)]
    ;   T == int
    ->  Cases = [case(zero, []), case(more, [int])]
    ;   once(member(sum(T, Cases), Sums))
    ).

%! opened(+Value, -Class, -Fields) is semidet.
opened(V, C, Fields) :-
    (   small_number(V), V > 0
    ->  Less is V - 1, C = more, Fields = [Less]
    ;   small_number(V)
    ->  C = zero, Fields = []
    ;   V == []
    ->  C = nil, Fields = []
    ;   V = [Head|Tail]
    ->  C = cons, Fields = [Head, Tail]
    ;   V = data(C, Fields)
    ).

%! closed(+Class, +Fields, -Value) is det.
closed(C, Fields, V) :-
    (   C == nil
    ->  V = []
    ;   C == cons
    ->  Fields = [Head, Tail], V = [Head|Tail]
    ;   V = data(C, Fields)
    ).

%! performed(+How, +Arguments, -Value) is semidet.
performed(send(Name, Counts), [Receiver|Arguments], V) :-
    (   own_member(Receiver, Name, _)
    ->  in_lists(Counts, Arguments, Lists), begin(500), sent(Receiver, Name, Lists, [], V)
    ;   library_method(Receiver, Name, Arguments, V)
    ).
performed(make(C), Fields, V) :- closed(C, Fields, V).
performed(list(_), Items, Items).
performed(pairwise, [Xs, Ys, F], V) :- library_method(Xs, zip, [Ys], Pairs), mapped(Pairs, F, V).
performed(call, [F|Arguments], V) :- applied(F, Arguments, V).
performed(user(P, Counts), Arguments, V) :-
    in_lists(Counts, Arguments, Lists), called(name(P), Lists, [], V).
performed(parity(Name), [N], V) :-
    library_method(N, '%', [2], Rest), library_method(Rest, Name, [0], V).
performed(then(How, Name), Arguments, V) :-
    performed(How, Arguments, Own), library_method(Own, Name, [], V).

in_lists([], [], []).
in_lists([Count|Counts], Values, [Given|Lists]) :-
    split_at(Count, Values, Own, Rest), findall(value(V), member(V, Own), Given),
    in_lists(Counts, Rest, Lists).

%! operation(+Types, +Sums, +Goal, -How, -Takes, -Gives) is nondet.
%  Of two that do the same, the first is kept.
operation(Types, Sums, Goal, How, Takes, Gives) :-
    member(T, Types),
    (   T = fn(Inputs, Gives), How = call, Takes = [T|Inputs]
    ;   T \== int, cases_of(Sums, T, Cases), member(case(C, Takes), Cases), Takes \== [],
        How = make(C), Gives = T
    ;   T == int, member(Name, ['==', '!=']), How = parity(Name), Takes = [int], Gives = bool
    ;   T = seq(C, A), member(Takes, [[A], [A, A]]), How = list(C), Gives = T
    ;   method(T, Types, Goal, Name, Lists, Gives),
        findall(S, ( member(Own, Lists), member(S, Own) ), Inputs),
        findall(Count, ( member(Own, Lists), length(Own, Count) ), Counts),
        Takes = [T|Inputs],
        (   Name = then(First, Second)
        ->  How = then(send(First, Counts), Second)
        ;   How = send(Name, Counts)
        )
    ),
    once(member(Gives, Types)),
    \+ ( member(S, Takes), S \= fn(_, _), S \= only(_), \+ member(S, Types) ).

%! pairing(+Variables, +Types, -How, -Takes, -Gives) is nondet.
%  Of two parameters that are sequences.
pairing(Variables, Types, pairwise, [seq(C, A), seq(C, B), fn([A, B], R)], seq(C, R)) :-
    findall(T, ( member(variable(_, T, parameter), Variables), T = seq(_, _) ), Own),
    Own = [seq(C, A), seq(C, B)], member(seq(C, R), Types).

method(bool, _, _, Name, Lists, bool) :-
    member(Name-Lists, ['unary_!'-[], '&&'-[[bool]], '||'-[[bool]]]).
method(int, _, _, Name, [[int]], int) :- member(Name, ['+', '-', '*', max, min]).
method(int, _, _, Name, [[only(divisor)]], int) :- member(Name, ['%', '/']).
method(int, _, _, Name, [], int) :- member(Name, [abs, 'unary_-']).
method(int, _, _, toString, [], text).
method(int, _, Goal, then(Name, toList), [[int]], Goal) :-
    Goal = seq('List', int), member(Name, [until, to]).
method(T, _, _, Name, [[T]], bool) :-
    T \= fn(_, _), T \= other(_),
    ( member(Name, ['==', '!=']) ; member(T, [int, char]), member(Name, ['<', '<=']) ).
method(char, _, _, Name, [], T) :-
    member(Name-T, [isDigit-bool, isLetter-bool, isUpper-bool, isLower-bool, isWhitespace-bool,
                    toUpper-char, toString-text]).
method(text, _, _, Name, Lists, T) :-
    member(Name-Lists-T,
           [ length-[]-int, isEmpty-[]-bool, nonEmpty-[]-bool, toUpperCase-[]-text,
             toLowerCase-[]-text, reverse-[]-text, trim-[]-text, capitalize-[]-text,
             distinct-[]-text, sorted-[]-text, toIntOption-[]-option(int),
             headOption-[]-option(char), toList-[]-seq('List', char), '+'-[[text]]-text,
             '*'-[[int]]-text, take-[[int]]-text, drop-[[int]]-text, takeRight-[[int]]-text,
             dropRight-[[int]]-text, contains-[[text]]-bool, startsWith-[[text]]-bool,
             endsWith-[[text]]-bool, stripPrefix-[[only(text)]]-text,
             stripSuffix-[[only(text)]]-text, replace-[[only(text), only(text)]]-text,
             then(split, toList)-[[only(text)]]-seq('List', text),
             filter-[[fn([char], bool)]]-text, filterNot-[[fn([char], bool)]]-text,
             takeWhile-[[fn([char], bool)]]-text, count-[[fn([char], bool)]]-int,
             forall-[[fn([char], bool)]]-bool, exists-[[fn([char], bool)]]-bool
           ]).
method(seq(C, A), Types, Goal, Name, Lists, Gives) :-
    T = seq(C, A), Test = fn([A], bool),
    (   member(Name-Lists-Gives,
               [ '++'-[[T]]-T, ':+'-[[A]]-T, length-[]-int, isEmpty-[]-bool, nonEmpty-[]-bool,
                 reverse-[]-T, distinct-[]-T, headOption-[]-option(A), lastOption-[]-option(A),
                 take-[[int]]-T, drop-[[int]]-T, takeRight-[[int]]-T, dropRight-[[int]]-T,
                 contains-[[A]]-bool, indexOf-[[A]]-int, lift-[[int]]-option(A), diff-[[T]]-T,
                 intersect-[[T]]-T, toSet-[]-set(A), splitAt-[[int]]-tuple([T, T]),
                 zipWithIndex-[]-seq(C, tuple([A, int])), filter-[[Test]]-T, filterNot-[[Test]]-T,
                 count-[[Test]]-int, exists-[[Test]]-bool, forall-[[Test]]-bool,
                 find-[[Test]]-option(A), takeWhile-[[Test]]-T, dropWhile-[[Test]]-T,
                 partition-[[Test]]-tuple([T, T]), span-[[Test]]-tuple([T, T])
               ])
    ;   Lists = [], by_its_items(T, Name, Gives)
    ;   member(A, [int, text, char]), Name = mkString, Gives = text,
        member(Lists, [[], [[text]], [[only(text), only(text), only(text)]]])
    ;   member(seq(C, B), Types),
        member(Name-Lists-Gives,
               [ map-[[fn([A], B)]]-seq(C, B), flatMap-[[fn([A], seq(C, B))]]-seq(C, B),
                 flatMap-[[fn([A], option(B))]]-seq(C, B), zip-[[seq(C, B)]]-seq(C, tuple([A, B]))
               ])
    ;   member(K, [int, text]), member(K, Types), K \== A, Lists = [[fn([A], K)]],
        member(Name-Gives, [sortBy-T, maxByOption-option(A), minByOption-option(A)])
    ;   member(map(K, T), Types), Name = groupBy, Lists = [[fn([A], K)]], Gives = map(K, T)
    ;   Gives = Goal,
        (   member(Name-Step, [foldLeft-fn([Goal, A], Goal), foldRight-fn([A, Goal], Goal)]),
            Lists = [[Goal], [Step]]
        ;   Goal = seq(C, B), Name = scanLeft, Lists = [[B], [fn([B, A], B)]]
        )
    ).
method(option(A), Types, _, Name, Lists, Gives) :-
    (   member(Name-Lists-Gives,
               [ getOrElse-[[A]]-A, orElse-[[option(A)]]-option(A), isEmpty-[]-bool,
                 isDefined-[]-bool, toList-[]-seq('List', A), contains-[[A]]-bool,
                 filter-[[fn([A], bool)]]-option(A)
               ])
    ;   member(option(B), Types), Gives = option(B),
        member(Name-Lists, [map-[[fn([A], B)]], flatMap-[[fn([A], Gives)]]])
    ;   member(either(E, A), Types), Name = toRight, Lists = [[E]], Gives = either(E, A)
    ).
method(either(_, B), _, _, Name, Lists, Gives) :-
    member(Name-Lists-Gives, [toOption-[]-option(B), getOrElse-[[B]]-B, isRight-[]-bool]).
method(tuple(Parts), _, _, Name, [], Gives) :-
    member(Name-N, ['_1'-0, '_2'-1, '_3'-2]), nth0(N, Parts, Gives).
method(set(A), _, _, Name, Lists, Gives) :-
    T = set(A),
    member(Name-Lists-Gives,
           [ size-[]-int, contains-[[A]]-bool, '+'-[[A]]-T, '-'-[[A]]-T, '++'-[[T]]-T, diff-[[T]]-T,
             intersect-[[T]]-T, subsetOf-[[T]]-bool, filter-[[fn([A], bool)]]-T ]).
method(map(K, V), Types, _, Name, Lists, Gives) :-
    T = map(K, V),
    (   member(Name-Lists-Gives,
               [ get-[[K]]-option(V), getOrElse-[[K, V]]-V, contains-[[K]]-bool, size-[]-int,
                 updated-[[K, V]]-T, '-'-[[K]]-T, '++'-[[T]]-T, keySet-[]-set(K)
               ])
    ;   V == int, Name = then(values, sum), Lists = [], Gives = int
    ;   member(map(K, W), Types), Name = transform, Lists = [[fn([K, V], W)]], Gives = map(K, W)
    ).

by_its_items(seq(_, int), Name, int) :- member(Name, [sum, product]).
by_its_items(seq(C, A), Name, Gives) :-
    member(A, [int, text, char]),
    member(Name-Gives, [sorted-seq(C, A), maxOption-option(A), minOption-option(A)]).
by_its_items(seq(C, Inner), flatten, seq(C, A)) :- ( Inner = seq(_, A) ; Inner = option(A) ).
by_its_items(seq(C, tuple([A, B])), Name, Gives) :-
    member(Name-Gives, [toMap-map(A, B), unzip-tuple([seq(C, A), seq(C, B)])]).
