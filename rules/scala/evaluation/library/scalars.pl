% The model of numbers, truth values, characters and strings.
%
% An Int and a Long are one kind of number, so a result beyond an Int has no rule. Nor has the case
% or the class of a character beyond ASCII.
%
% Example: "ab".toUpperCase is text([65, 66]).

:- module(scalars, [
    of_number/4, of_truth/4, of_char/4, has_category/2, shown/2, of_text/4, pieces/3, joined/3
]).

%! of_number(+Name, +Number, +Arguments, -Value) is nondet.
%  The methods of Int and Long, and of their wrappers.
of_number(Name, A, [char(B)], V) :- of_number(Name, A, [B], V).
of_number('+', A, [B], V) :-
    (   B = text(Codes)
    ->  digits(A, Digits), append(Digits, Codes, All), V = text(All)
    ;   small_number(B), V is A + B, is_int(V)
    ).
of_number('-', A, [B], V) :- small_number(B), V is A - B, is_int(V).
of_number('*', A, [B], V) :- small_number(B), V is A * B, is_int(V).
of_number('/', A, [B], V) :- is_divisor(B), V is A // B, is_int(V).
of_number('%', A, [B], V) :- is_divisor(B), V is A - A // B * B.
of_number('unary_-', A, [], V) :- V is 0 - A, is_int(V).
of_number(abs, A, [], V) :- V is max(A, 0 - A), is_int(V).
of_number(sign, A, [], V) :- V is max(0 - 1, min(1, A)).
of_number(max, A, [B], V) :- small_number(B), V is max(A, B).
of_number(min, A, [B], V) :- small_number(B), V is min(A, B).
of_number(compare, A, [B], V) :- small_number(B), V is max(0 - 1, min(1, A - B)).
of_number(toInt, A, [], A).
of_number(toLong, A, [], A).
of_number(toChar, A, [], char(A)) :- A >= 0, A < 65536.
of_number(toString, A, [], text(Codes)) :- digits(A, Codes).
of_number(to, A, [B], V) :-
    small_number(B), Count is B - A + 1, allocate(Count), findall(N, between(A, B, N), V).
of_number(until, A, [B], V) :- small_number(B), Last is B - 1, of_number(to, A, [Last], V).
of_number(Name, A, [B], V) :- small_number(B), comparison(Name, A, B, V).

is_int(N) :- N =< 2147483647, N + 2147483648 >= 0.

is_divisor(N) :- small_number(N), ( N \== 0 ; halt(throws) ).

digits(N, Codes) :-
    (   N < 0
    ->  Positive is 0 - N, digits(Positive, Rest), Codes = [45|Rest]
    ;   Last is 48 + N - N // 10 * 10, Front is N // 10,
        (   Front > 0
        ->  digits(Front, Rest), append(Rest, [Last], Codes)
        ;   Codes = [Last]
        )
    ).

%! of_truth(+Name, +Truth, +Arguments, -Value) is nondet.
%  The methods of Boolean.
of_truth('unary_!', A, [], V) :- opposite(A, V).
of_truth('&&', false, [_], false).
of_truth('&&', true, [B], V) :- forced(B, V).
of_truth('||', true, [_], true).
of_truth('||', false, [B], V) :- forced(B, V).
of_truth('^', A, [B], V) :- opposite(B, Other), same(A, Other, V).
of_truth(toString, A, [], text(Codes)) :- shown(A, Codes).

%! of_char(+Name, +Code, +Arguments, -Value) is nondet.
%  The methods of Char, and of its wrapper.
of_char(toInt, Code, [], Code).
of_char(toString, Code, [], text([Code])).
of_char(asDigit, Code, [], V) :- has_category(isDigit, Code), V is Code - 48.
of_char(toUpper, Code, [], char(Upper)) :- shifted(isLower, 65, [Code], [Upper]).
of_char(toLower, Code, [], char(Lower)) :- shifted(isUpper, 97, [Code], [Lower]).
of_char(Name, Code, [], V) :-
    once(ranges(Name, _)), Code < 128,
    (   has_category(Name, Code)
    ->  V = true
    ;   V = false
    ).
of_char(Name, Code, [Other], V) :-
    member(Name, ['+', '-', '<', '<=', '>', '>=']), of_number(Name, Code, [Other], V),
    V \= text(_).

ranges(isDigit, [48-57]).
ranges(isUpper, [65-90]).
ranges(isLower, [97-122]).
ranges(isLetter, [65-90, 97-122]).
ranges(isLetterOrDigit, [48-57, 65-90, 97-122]).
ranges(isWhitespace, [9-13, 28-32]).

%! has_category(?Class, +Code) is nondet.
%  Whether a character of ASCII passes the test of that name.
has_category(Name, Code) :- ranges(Name, All), member(Low-High, All), Code >= Low, Code =< High.

% The letters of one case become those of the alphabet that begins at First.
shifted(_, _, [], []).
shifted(Class, First, [Code|Codes], [Shifted|Rest]) :-
    Code < 128,
    (   has_category(Class, Code), ranges(Class, [Low-_])
    ->  Shifted is Code - Low + First
    ;   Shifted = Code
    ),
    shifted(Class, First, Codes, Rest).

%! shown(+Value, -Codes) is semidet.
%  What `toString` gives for a scalar or a string.
shown(V, Codes) :-
    (   small_number(V)
    ->  digits(V, Codes)
    ;   V = char(Code)
    ->  Codes = [Code]
    ;   V == true
    ->  Codes = [116, 114, 117, 101]
    ;   V == false
    ->  Codes = [102, 97, 108, 115, 101]
    ;   V = text(Codes)
    ).

%! of_text(+Name, +Codes, +Arguments, -Value) is nondet.
%  The methods of String, and of its wrapper.
of_text('+', A, [B], text(Codes)) :- shown(B, Shown), append(A, Shown, Codes).
of_text(concat, A, [text(B)], text(Codes)) :- append(A, B, Codes).
of_text('*', A, [N], text(Codes)) :-
    small_number(N), length(A, Count), Size is N * max(Count, 1), allocate(Size),
    findall(Code, ( between(1, N, _), member(Code, A) ), Codes).
of_text(toString, A, [], text(A)).
of_text(toUpperCase, A, [], text(Codes)) :- shifted(isLower, 65, A, Codes).
of_text(toLowerCase, A, [], text(Codes)) :- shifted(isUpper, 97, A, Codes).
of_text(capitalize, A, [], text(Codes)) :-
    split_at(1, A, First, Rest), shifted(isLower, 65, First, Upper), append(Upper, Rest, Codes).
of_text(trim, A, [], text(Codes)) :-
    unspaced(A, Left), reverse(Left, Reversed), unspaced(Reversed, Both), reverse(Both, Codes).
of_text(Name, A, [text(B)], V) :-
    member(Name-Listed, [contains-containsSlice, startsWith-startsWith, endsWith-endsWith]),
    of_list(Listed, A, [B], V).
of_text(stripPrefix, A, [text(B)], text(Codes)) :- once(( append(B, Codes, A) ; Codes = A )).
of_text(stripSuffix, A, [text(B)], text(Codes)) :- once(( append(Codes, B, A) ; Codes = A )).
of_text(replace, A, [text([B|Bs]), text(New)], text(Codes)) :-
    pieces(A, [B|Bs], Pieces), joined(Pieces, New, Codes).
of_text(split, A, [Separator], array(Items)) :-
    ( Separator = char(Code), Codes = [Code] ; Separator = text(Codes), is_plain_pattern(Codes) ),
    \+ has_surrogate(Codes), pieces(A, Codes, Pieces),
    (   Pieces = [_]
    ->  Items = Pieces
    ;   once(( append(Items, Last, Pieces), \+ ( member(Piece, Last), Piece \== text([]) ) ))
    ).
of_text(substring, A, [From|More], text(Codes)) :-
    length(A, Count), ( More = [To] ; More == [], To = Count ), small_number(From),
    small_number(To), ( From >= 0, From =< To, To =< Count ; halt(throws) ),
    of_list(slice, A, [From, To], Codes).
of_text(charAt, A, [N], char(Code)) :- of_list(apply, A, [N], Code).
of_text(toIntOption, A, [], V) :-
    \+ ( member(Code, A), Code > 127 ), findall(N, numeral(A, N), Read), optional(Read, V).
of_text(toInt, A, [], V) :-
    of_text(toIntOption, A, [], data(_, Read)), ( Read = [V] ; Read == [], halt(throws), V = 0 ).
of_text(indexOf, A, [Code], V) :- small_number(Code), Code < 65536, of_list(indexOf, A, [Code], V).
of_text(Name, A, [text(B)], V) :- comparison(Name, A, B, V).
of_text(Name, A, Arguments, V) :-
    \+ ( member(text(_), Arguments), Name \== mkString, Name \== foldLeft, Name \== zip ),
    once(( keeps_the_text(Name) ; reads_the_text(Name) )),
    % Of an empty text, `map` may give a sequence, and only newer libraries throw for the others.
    \+ ( A == [], member(Name, [map, tail, init]) ),
    % The library keeps the two halves of a surrogate pair in their order.
    \+ ( Name == reverse, has_surrogate(A) ),
    items_of(text(A), Chars), of_list(Name, Chars, Arguments, Result),
    (   keeps_the_text(Name)
    ->  findall(Code, member(char(Code), Result), Codes), zipped(Codes, Result, _),
        V = text(Codes)
    ;   V = Result
    ).

keeps_the_text(Name) :-
    member(Name, [reverse, take, drop, takeRight, dropRight, slice, tail, init, filter, filterNot,
                  takeWhile, dropWhile, distinct, sorted, sortBy, map, updated, diff, intersect]).

reads_the_text(Name) :-
    member(Name,
           [ length, size, isEmpty, nonEmpty, indices, head, last, apply, headOption, lastOption,
             contains, indexOf, indexWhere, count, exists, forall, find, max, min, toList, toSeq,
             toVector, toSet, mkString, zip, zipWithIndex, foldLeft, foldRight
           ]).

has_surrogate(Codes) :- member(Code, Codes), Code >= 55296, Code < 57344.

unspaced(Codes, Rest) :-
    (   Codes = [Code|Later], Code =< 32
    ->  unspaced(Later, Rest)
    ;   Rest = Codes
    ).

% It has none of \ ^ $ . | ? * + ( ) [ ] { }
is_plain_pattern([First|Codes]) :-
    \+ ( member(Code, [First|Codes]),
         member(Code, [92, 94, 36, 46, 124, 63, 42, 43, 40, 41, 91, 93, 123, 125]) ).

%! pieces(+Codes, +Separator, -Texts) is det.
%  The parts of a text between the separators, empty ones too.
pieces(Codes, Separator, Pieces) :-
    (   append(First, Rest, Codes), append(Separator, Later, Rest)
    ->  pieces(Later, Separator, Others), Pieces = [text(First)|Others]
    ;   Pieces = [text(Codes)]
    ).

%! joined(+Items, +Separator, -Codes) is semidet.
%  What `mkString` gives.
joined(Items, Separator, Codes) :-
    length(Items, Count), length(Separator, Width), Size is Count * Width, allocate(Size),
    interspersed(Items, Separator, Codes).

interspersed([], _, []).
interspersed([Item|Items], Separator, Codes) :-
    shown(Item, First),
    (   Items == []
    ->  Codes = First
    ;   interspersed(Items, Separator, Rest), append(Separator, Rest, Later),
        append(First, Later, Codes)
    ).

numeral(Codes, N) :-
    (   Codes = [Sign|Digits], member(Sign, [43, 45])
    ->  Factor is 44 - Sign
    ;   Digits = Codes, Factor = 1
    ),
    Digits \== [], read_digits(Digits, 0, Magnitude), N is Magnitude * Factor, is_int(N).

read_digits([], N, N).
read_digits([Code|Codes], Before, N) :-
    has_category(isDigit, Code), Next is Before * 10 + Code - 48, Next =< 2147483648,
    read_digits(Codes, Next, N).
