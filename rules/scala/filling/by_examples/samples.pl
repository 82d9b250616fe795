% Values besides those of the examples: constants for a program, and inputs that tell two apart.
%
% Example: From f(List("a", "b")) == "a, b" comes the constant ", ".

%! inside(+Sums, +Type, +Value, +Wanted, -Part) is nondet.
inside(Sums, T, V, Wanted, Part) :-
    (   T == Wanted, Part = V
    ;   T == text, Wanted == char, items_of(V, Chars), member(Part, Chars)
    ;   ( T = seq(_, A) ; T = set(A) ; T = map(K, W), A = tuple([K, W]) ),
        members_of(V, Items), member(Item, Items), inside(Sums, A, Item, Wanted, Part)
    ;   V = data(C, Fields), cases_of(Sums, T, Cases), member(case(C, Types), Cases),
        zipped(Types, Fields, Both), member(S-Field, Both), inside(Sums, S, Field, Wanted, Part)
    ).

%! among(+Sums, +Variables, +Env, +Wanted, -Part) is nondet.
among(Sums, Variables, Env, Wanted, Part) :-
    member(variable(X, T, _), Variables), once(member(X-V, Env)), inside(Sums, T, V, Wanted, Part).

%! constants(+Width, +Sums, +Variables, +Goal, +Rows, -Constants) is det.
%  Each is Type-Value: what the results have that their inputs lack, and in a wide search also what
%  the inputs have.
constants(Width, Sums, Variables, Goal, Rows, Constants) :-
    findall(Own,
            (   member(T, [int, text, char]),
                findall(T-V, constant(Width, Sums, Variables, Goal, Rows, T, V), All),
                commonest(All, Width, Own)
            ),
            Each),
    findall(One, ( member(Own, Each), member(One, Own) ), Constants).

constant(Width, Sums, Variables, Goal, Rows, T, V) :-
    member(Env-Result, Rows),
    findall(Part, among(Sums, Variables, Env, T, Part), Given),
    findall(Part, inside(Sums, Goal, Result, T, Part), Made),
    findall(Own, constant_of(Width, Sums, Variables, Env, T, Given, Made, Own), All),
    without_repeats(All, Distinct), member(V, Distinct), \+ member(V, [0, 1, text([])]).

constant_of(_, _, _, _, int, Given, Made, V) :- member(V, Made), \+ member(V, Given).
constant_of(wide, _, _, _, int, Given, Made, V) :-
    (   member(V, Given)
    ;   zipped(Given, Made, Both), member(A-B, Both),
        ( V is max(B - A, A - B) ; A > 0, V is B // A, B is V * A )
    ).
constant_of(_, Sums, Variables, Env, text, Given, Made, V) :-
    findall(text(Codes), ( among(Sums, Variables, Env, int, N), shown(N, Codes) ), Numerals),
    append(Given, Numerals, Words),
    (   member(text(Whole), Made), left_over(Words, Whole, V)
    ;   Made \== [], member(text(Whole), Given), left_over(Made, Whole, V), V \== text(Whole)
    ;   member(Texts, [Given, Made]), member(text(Whole), Texts), member(Code, Whole),
        \+ is_within(isLetterOrDigit, Code), V = text([Code])
    ).
constant_of(wide, _, _, _, char, Given, _, V) :- member(V, Given).

% What remains of a text between the words that it is made of.
left_over(Words, Codes, V) :-
    findall(Key-Word,
            (   member(text(Word), Words), Word \== [], pieces(Codes, Word, [_, _|_]),
                length(Word, Count), Key is 0 - Count
            ),
            Rows),
    (   sorted_by_key(Rows, [_-Longest|_])
    ->  pieces(Codes, Longest, Pieces), member(text(Piece), Pieces), left_over(Words, Piece, V)
    ;   V = text(Codes)
    ).

% A number that only one example has is a result, and no constant.
commonest(All, Width, Chosen) :-
    without_repeats(All, Distinct),
    findall(Key-One,
            (   member(One, Distinct), findall(x, member(One, All), Own), length(Own, Count),
                \+ ( One = int-_, Count < 2, Width == narrow ), Key is 0 - Count
            ),
            Rows),
    sorted_by_key(Rows, Sorted),
    once(member(Width-Most, [narrow-3, wide-6])),
    split_at(Most, Sorted, First, _),
    findall(One, member(_-One, First), Chosen).

%! sample(+Sums, +Known, +Type, +Seed, +Size, -Value) is semidet.
%  Known is Variables-Env. A type that cannot be made takes one of the values that it has there.
sample(Sums, Known, T, Seed, Size, V) :-
    drawn(Seed, Next), Less is Size - 1,
    (   T == int
    ->  Count is 2 * Size + 2, below(Next, Count, V)
    ;   T == bool
    ->  picked([true, false], Next, V)
    ;   T == char
    ->  picked([char(97), char(66), char(49), char(32), char(99)], Next, V)
    ;   T == text
    ->  sample(Sums, Known, seq(text, char), Seed, Size, Chars), joined(Chars, [], Codes),
        V = text(Codes)
    ;   ( T = seq(_, A) ; T = set(A) ; T = map(K, W), A = tuple([K, W]) )
    ->  below(Next, 2, Fewer), Count is Size - Fewer, findall(A, between(1, Count, _), Types),
        samples(Types, Sums, Known, Next, Size, Items),
        once(( T = set(_), set_of(Items, V) ; T = map(_, _), map_of(Items, V) ; V = Items ))
    ;   cases_of(Sums, T, Cases)
    ->  Size + 4 > 0,
        findall(case(C, Types),
                (   member(case(C, Types), Cases),
                    once(( member(T, Types), Size > 0 ; \+ member(T, Types) ))
                ),
                Fitting),
        findall(Case, ( member(Case, Fitting), Case = case(_, Types), member(T, Types) ), Deeper),
        append(Deeper, Fitting, Weighed), picked(Weighed, Next, case(C, Types)),
        samples(Types, Sums, Known, Next, Less, Fields), V = data(C, Fields)
    ;   Known = Variables-Env, findall(Part, among(Sums, Variables, Env, T, Part), Parts),
        picked(Parts, Next, V)
    ).

%! samples(+Types, +Sums, +Known, +Seed, +Size, -Values) is semidet.
samples([], _, _, _, _, []).
samples([T|Types], Sums, Known, Seed, Size, [V|Values]) :-
    Own is Seed * 7 + 3, sample(Sums, Known, T, Own, Size, V), drawn(Seed, Next),
    samples(Types, Sums, Known, Next, Size, Values).

drawn(Seed, Next) :- Own is Seed * 1103 + 12345, Next is Own - Own // 65521 * 65521.

below(Seed, Count, N) :- Own is Seed // 5, Most is max(Count, 1), N is Own - Own // Most * Most.

%! picked(+Items, +Seed, -Item) is semidet.
picked(Items, Seed, Item) :- length(Items, Count), below(Seed, Count, N), nth0(N, Items, Item).

%! other_input(+Sums, +Variables, +Env, +Seed, +Size, -Other) is semidet.
other_input(Sums, Variables, Env, Seed, Size, Other) :-
    findall(T, member(variable(_, T, _), Variables), Types),
    findall(X, member(variable(X, _, _), Variables), Keys),
    samples(Types, Sums, Variables-Env, Seed, Size, Values), bound(Keys, Values, [], Other).
