% Values besides those of the examples: constants for a program, and inputs that tell two apart.
%
% Example: From f(List("a", "b")) == "a, b" comes the constant ", ".

:- module(samples, [
    inside/5, among/5, plain_constant/3, constants/6, sample/6, samples/6, picked/3, other_input/6
]).

%! inside(+Sums, +Type, +Value, +Wanted, -Part) is nondet.
%  Each part of the value that has the wanted type.
inside(Sums, T, V, Wanted, Part) :-
    (   T == Wanted, Part = V
    ;   V = text(_), scalar_type(char, Wanted), items_of(V, Chars), member(Part, Chars)
    ;   collection_of(T, A), members_of(V, Items), member(Item, Items),
        inside(Sums, A, Item, Wanted, Part)
    ;   V = data(Class, Values), field_types(Sums, T, Class, Types), zipped(Types, Values, Both),
        member(S-Field, Both), inside(Sums, S, Field, Wanted, Part)
    ).

%! field_types(+Sums, +Type, ?Class, -Types) is nondet.
%  Each case of the type, with the types of its fields.
field_types(Sums, T, Class, Types) :-
    (   member(sum(T, Cases), Sums)
    ->  member(case(Class, _, Fields), Cases), findall(S, member(_-S, Fields), Types)
    ;   T = app(cls(none, 'scala.Tuple2'), Types), Class = tuple
    ).

%! among(+Sums, +Variables, +Env, +Wanted, -Part) is nondet.
%  Each part of the value of a variable that has the wanted type. A variable is Path-Type.
among(Sums, Variables, Env, Wanted, Part) :-
    member(Path-T, Variables), once(member(Path-V, Env)), inside(Sums, T, V, Wanted, Part).

%! plain_constant(+Sums, +Type, -Value) is nondet.
%  The values that any program may name: small numbers, empty collections, and cases without fields.
plain_constant(Sums, T, V) :-
    (   scalar_type(Kind, T)
    ->  member(Kind-Values, [number-[0, 1, 2], truth-[false, true], text-[text([])]]),
        member(V, Values)
    ;   sequence_type(T, _, _)
    ->  V = []
    ;   map_type(T, _, _)
    ->  V = map([])
    ;   T = app(cls(none, 'scala.collection.immutable.Set'), _)
    ->  V = set([])
    ;   field_types(Sums, T, Class, []), V = data(Class, [])
    ).

%! constants(+Width, +Sums, +Variables, +Goal, +Rows, -Constants) is det.
%  Each is Type-Value: what the results have that their inputs lack, and in a wide search also what
%  the inputs have.
constants(Width, Sums, Variables, Goal, Rows, Constants) :-
    findall(T-V,
            (   scalar_type(Kind, T),
                findall(Found, constant(T, Width, Sums, Variables-Goal, Rows, Found), All),
                commonest(Kind, All, Width, Chosen), member(V, Chosen)
            ),
            Constants).

constant(T, Width, Sums, Variables-Goal, Rows, V) :-
    scalar_type(Kind, T), member(Env-Result, Rows),
    findall(Part, among(Sums, Variables, Env, T, Part), Given),
    findall(Part, inside(Sums, Goal, Result, T, Part), Made),
    findall(N, ( scalar_type(number, S), among(Sums, Variables, Env, S, N) ), Numbers),
    findall(Found, constant_of(Kind, Width, Numbers, Given, Made, Found), All),
    distinct(All, Distinct), member(V, Distinct), \+ member(V, [0, 1, text([])]),
    % With nothing else to go by, it would only repeat the result of the one example.
    \+ ( Rows = [_], Variables \== [], Kind == number, member(V, Made) ).

constant_of(number, _, _, Given, Made, V) :- member(V, Made), \+ member(V, Given).
constant_of(number, wide, _, Given, Made, V) :-
    (   member(V, Given)
    ;   zipped(Given, Made, Both), member(A-B, Both),
        ( V is max(B - A, A - B) ; A > 0, V is B // A, B is V * A )
    ).
constant_of(text, _, Numbers, Given, Made, V) :-
    findall(text(Codes), ( member(N, Numbers), shown(N, Codes) ), Numerals),
    append(Given, Numerals, Words),
    (   member(text(Whole), Made), left_over(Words, Whole, V)
    ;   Made \== [], member(text(Whole), Given), left_over(Made, Whole, V), V \== text(Whole)
    ;   member(Texts, [Given, Made]), member(text(Whole), Texts), member(Code, Whole),
        Code < 128, \+ has_category(isLetterOrDigit, Code), V = text([Code])
    ).
constant_of(char, wide, _, Given, _, V) :- member(V, Given).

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

% A number that only one example has is a result, and no constant. A text that recurs counts more
% than its single signs do.
commonest(Kind, All, Width, Chosen) :-
    distinct(All, Distinct),
    findall(Key-V,
            (   member(V, Distinct), findall(W, ( member(W, All), W == V ), Occurrences),
                length(Occurrences, Count),
                (   V = text([_, _|_]), Count > 1
                ->  Key is 0 - Count - Count
                ;   Key is 0 - Count
                ),
                \+ ( Kind == number, Width == narrow, limit(examples_of_a_number, Least),
                     Count < Least )
            ),
            Rows),
    sorted_by_key(Rows, Sorted),
    member(Width-Name, [narrow-narrow_constants, wide-wide_constants]), limit(Name, Most),
    split_at(Most, Sorted, First, _),
    findall(V, member(_-V, First), Chosen).

%! sample(+Sums, +Known, +Type, +Seed, +Size, -Value) is semidet.
%  A value of the type. Where none can be made, it is one that the type has in Known, which is
%  Variables-Env; or if Known is `opaque`, one of which nothing is known but its equality.
sample(Sums, Known, T, Seed, Size, V) :-
    drawn(Seed, Next), Less is Size - 1,
    (   scalar_type(Kind, T)
    ->  scalar_sample(Kind, Seed, Size, V)
    ;   T = among(_, Values)
    ->  picked(Values, Next, V)
    ;   collection_of(T, A)
    ->  sampled_items(Sums, Known, A, Seed, Size, Items), once(collected(T, Items, V))
    ;   findall(Class-Types, field_types(Sums, T, Class, Types), Cases), Cases \== []
    ->  limit(depth_of_parts, Depth), Size + Depth > 0,
        findall(Class-Types, ( member(Class-Types, Cases), \+ member(T, Types) ), Flat),
        findall(Class-Types, ( Size > 0, member(Class-Types, Cases), once(member(T, Types)) ),
                Deep),
        append(Deep, Flat, Fitting), append(Deep, Fitting, Weighted),
        picked(Weighted, Next, Class-Types),
        samples(Types, Sums, Known, Next, Less, Fields), V = data(Class, Fields)
    ;   Known = Variables-Env
    ->  findall(Part, among(Sums, Variables, Env, T, Part), Parts), picked(Parts, Next, V)
    ;   function_of(T, Takes, Gives)
    ->  findall(none, member(_, Takes), Parameters), sample(Sums, Known, Gives, Next, Size, Result),
        V = closure(Parameters, value(Result), [])
    ;   V = data(opaque, [Size])
    ).

scalar_sample(number, Seed, Size, N) :-
    drawn(Seed, Next), Count is 2 * Size + 2, below(Next, Count, N).
scalar_sample(truth, Seed, _, Truth) :- drawn(Seed, Next), picked([true, false], Next, Truth).
% One of each class of characters: a, B, 1, a space, and c.
scalar_sample(char, Seed, _, char(Code)) :-
    drawn(Seed, Next), picked([97, 66, 49, 32, 99], Next, Code).
scalar_sample(text, Seed, Size, text(Codes)) :-
    sampled_items([], opaque, cls(none, 'scala.Char'), Seed, Size, Chars),
    findall(Code, member(char(Code), Chars), Codes).

sampled_items(Sums, Known, T, Seed, Size, Items) :-
    drawn(Seed, Next), below(Next, 2, Fewer), Count is Size - Fewer,
    findall(T, between(1, Count, _), Types), samples(Types, Sums, Known, Next, Size, Items).

collected(app(cls(none, 'scala.collection.immutable.Set'), _), Items, V) :- set_of(Items, V).
collected(app(cls(none, 'scala.collection.immutable.Map'), _), Items, V) :- map_of(Items, V).
collected(app(cls(none, 'scala.collection.Iterable'), _), Items, bag(Items)).
collected(app(cls(none, 'scala.Array'), _), Items, array(Items)).
collected(T, Items, Items) :- ( sequence_type(T, _, _) ; T = cls(_, _) ).

%! samples(+Types, +Sums, +Known, +Seed, +Size, -Values) is semidet.
%  A sample of each type.
samples([], _, _, _, _, []).
samples([T|Types], Sums, Known, Seed, Size, [V|Values]) :-
    Branch is Seed * 7 + 3, sample(Sums, Known, T, Branch, Size, V), drawn(Seed, Next),
    samples(Types, Sums, Known, Next, Size, Values).

% A linear congruential generator, so that both hosts draw the same.
drawn(Seed, Next) :- Large is Seed * 1103 + 12345, Next is Large - Large // 65521 * 65521.

below(Seed, Count, N) :- High is Seed // 5, Most is max(Count, 1), N is High - High // Most * Most.

%! picked(+Items, +Seed, -Item) is semidet.
%  One of the items, by the seed.
picked(Items, Seed, Item) :- length(Items, Count), below(Seed, Count, N), nth0(N, Items, Item).

%! other_input(+Sums, +Variables, +Env, +Seed, +Size, -Other) is semidet.
%  The environment with a sample for each variable.
other_input(Sums, Variables, Env, Seed, Size, Other) :-
    zipped(Paths, Types, Variables),
    samples(Types, Sums, Variables-Env, Seed, Size, Values), bound(Paths, Values, Env, Other).
