% Edits that keep a value and give it another form, or pass another value of the type. The form is a
% goal of the search for an expression, which must use the value that was written.
%
% That search hands over its answers in rounds, as conversion(Key, Flaws, Value), where Value is
% `kept` or `changed`. A subject is subject(Code, Found, Wanted).
%
% Example: Where an EitherT[F, E, A] is required, `fa` becomes `EitherT.liftF(fa)`.

:- module(converting, []).

edit_for(converted(Code, Said, Required), _, [], goal(Goal)) :-
    Code = code(Id, _), wanted_of(Id, Required, Wanted),
    (   Said == none
    ->  fact(type_of(Id), Found), Found \== none
    ;   Found = Said
    ),
    Goal = round(0, [subject(Code, Found, Wanted)], [kept, changed]).

% The compiler reports one of the generators that differ, or its neighbour, so all are converted at
% once. Of an F[Either[E, A]] one may be meant to bind the Either, the A, or the whole.
edit_for(generators_converted(code(Id, _)), G, [times(Rank, outer_call)], goal(Goal)) :-
    fact(comprehension_around(Id), for(Expected, Sources)),
    (   Expected = app(_, _)
    ->  Container = Expected
    ;   Sources = [code(First, _)|_], fact(type_of(First), Container), Container = app(_, _)
    ),
    findall(Source-Found,
            (   member(Source, Sources), Source = code(Key, _),
                fact(type_of(Key), Found), Found \== none,
                holding(Container, Found, 1, Fitting), \+ is_a_subtype(G, Found, Fitting)
            ),
            Strays),
    member(Rank-Depth, [0-1, 1-2, 2-0]),
    findall(subject(Source, Found, Wanted),
            ( member(Source-Found, Strays), holding(Container, Found, Depth, Wanted) ),
            [Subject|Subjects]),
    Goal = round(0, [Subject|Subjects], [kept]).

% The next round is searched only once the answers of this one that keep the value have failed.
edit_for(round(Number, Subjects, Allowed), _, [priced(Cost)], Outcome) :-
    findall(Code-Conversions,
            (   member(subject(Code, Found, Wanted), Subjects), Code = code(Id, _),
                fact(conversions_of(Id, Found, Wanted, Number), Conversions)
            ),
            Answers),
    Answers = [First-Leading|_],
    findall(Total-Changes, side_by_side(Answers, kept, Leading, Total, Changes), Kept),
    (   member(Cost-Changes, Kept), Outcome = edit(First, Changes)
    ;   member(changed, Allowed), side_by_side(Answers, changed, Leading, Cost, Changes),
        Outcome = edit(First, Changes)
    ;   once(( member(Cost-_, Kept), \+ ( member(Greater-_, Kept), Greater > Cost ) )),
        Next is Number + 1, Outcome = goal(round(Next, Subjects, Allowed))
    ).

% A member that the receiver lacks may be one of what it holds, or of another form of it.
edit_for(reached(_, Call, Receiver, _), _, [], edit(Call, [map_over(Call, Receiver, Name)])) :-
    Receiver = code(Id, _), fact(type_of(Id), T), T \== none,
    findall(Mapping, is_mapping(Mapping), Names),
    fact(methods_of(Id, T, names(among, Names), all, open), Methods),
    member(Name, Names), once(member(method(Name, _, _), Methods)).
edit_for(reached(Code, _, Receiver, Name), _, Flaws, edit(Code, [Change])) :-
    Receiver = code(Id, _), fact(type_of(Id), T), T \== none,
    fact(forms_having(Id, T, Name), Conversions), member(conversion(Key, Flaws, _), Conversions),
    Change = replace(Receiver, conversion(Key)).

edit_for(other_value(Code, Required), G, [], edit(Code, [replace(Code, value(Text))])) :-
    Code = code(Id, _), wanted_of(Id, Required, Wanted),
    fact(values_around(Id), Values), member(value(Text, T, _), Values), is_a_subtype(G, T, Wanted).

% A given is named: one of those that were tied, or a value of its type that is no given.
edit_for(given_passed(Call, Tied, Sought), G, [], edit(Call, [replace(Call, Passing)])) :-
    (   member(Text, Tied)
    ;   Call = code(Id, _), fact(values_around(Id), Values), member(value(Text, T, plain), Values),
        is_a_subtype(G, T, Sought)
    ),
    Passing = apply(Call, using, [value(Text)]).

% If the code around does not check with `???` in this place, no other value there can help.
wanted_of(Id, Required, Wanted) :-
    (   Required == none
    ->  fact(expected_of(Id), Wanted), Wanted \== open
    ;   Wanted = Required
    ),
    fact(checks_with_a_hole(Id), yes).

is_a_subtype(G, S, T) :- once(quietly(sub(G, S, T, _))).

% The container, with the element that the type has at this depth for its last type argument.
holding(app(F, Arguments), T, Depth, app(F, Held)) :-
    (   element(T, Depth, Inner)
    ->  Element = Inner
    ;   Element = T
    ),
    once(append(Leading, [_], Arguments)), append(Leading, [Element], Held).

element(T, Depth, Element) :-
    (   Depth == 0
    ->  Element = T
    ;   T = app(_, Arguments), once(append(_, [Last], Arguments)),
        Next is Depth - 1, element(Last, Next, Element)
    ).

% The best conversion of each subject, then the second best of each, and so on.
side_by_side(Answers, Value, Leading, Cost, Changes) :-
    append(Before, [_|_], Leading), length(Before, Place),
    at_the_place(Answers, Place, Value, Cost, Changes).

at_the_place([], _, _, 0, []).
at_the_place([Code-Conversions|Answers], Place, Value, Cost, [Change|Changes]) :-
    nth0(Place, Conversions, conversion(Key, Flaws, Value)), total_cost(Flaws, Price),
    Change = replace(Code, conversion(Key)),
    at_the_place(Answers, Place, Value, Rest, Changes), Cost is Price + Rest.
