% Edits that write another name: one that is spelt alike, or another method for the same arguments.
%
% The bridge lists the methods of a receiver as method(Name, Counts, Marks): its members, with those
% of the `standard` conversions; those that any conversion has `added`; or `all`.
%
% Example: `xs.sise` becomes `xs.size`, and `xs.map(f)` becomes `xs.flatMap(f)`.

:- module(renaming, [is_mapping/1]).

% The type of a `_` is known only in its function, so its methods cannot be listed.
edit_for(renamed(Call, kindred, standard), _, [], edit(Call, [rename(Selection, New)])) :-
    method_call(Call, Selection, code(_, placeholder), _), Selection = code(_, select(_, Old)),
    is_mapping(Old), is_mapping(New), New \== Old.

% A method that no list describes may do anything, as `delete` in place of `find` does.
edit_for(renamed(Call, Kinship, Reach), _, Flaws, edit(Call, [rename(Selection, New)])) :-
    method_call(Call, Selection, code(Receiver, _), Counts), Selection = code(_, select(_, Old)),
    fact(type_of(Receiver), T), T \== none,
    Call = code(Id, _), fact(expected_of(Id), Wanted),
    fact(methods_of(Receiver, T, names(Kinship, Old), Reach, Wanted), Methods),
    findall(Marked-Name,
            (   member(Method, Methods), Method = method(Name, _, Marks), Name \== Old,
                takes(Method, Counts), ( Name == toString ; \+ member(of_any_object, Marks) ),
                \+ may_throw(Methods, Name, Counts), flaws_of_a_name(Marks, Marked)
            ),
            All),
    distinct(All, Choices), least_flawed(Choices, NameFlaws-New),
    (   Kinship == unrelated, member(method(New, _, Others), Methods), member(unlisted, Others)
    ->  Flaws = [changed_value|NameFlaws]
    ;   Flaws = NameFlaws
    ).

% The receiver's members come first, but only the closest, and only if they are close.
edit_for(respelt_member(Call, Reach), _, Flaws, edit(Selection, [rename(Selection, New)])) :-
    method_call(Call, Selection, code(Receiver, _), Counts), Selection = code(_, select(_, Old)),
    fact(type_of(Receiver), T), T \== none,
    findall(Method,
            (   ( Where = standard ; Reach == added, Where = added ),
                fact(methods_of(Receiver, T, names(near, Old), Where, open), Listed),
                member(Method, Listed)
            ),
            Methods),
    fact(members_near(T, Old), Members),
    findall(Name,
            (   ( member(Name, Members) ; member(method(Name, _, _), Methods) ),
                Name \== asInstanceOf, \+ may_throw(Methods, Name, Counts)
            ),
            Names),
    findall(Choice, respelt(Old, Names, Choice), [Least-Closest|Choices]),
    member(Flaws-New, [Least-Closest|Choices]),
    ( Reach == added ; Reach == standard, Flaws == Least, fact(is_close(Old, New), yes) ).

edit_for(respelt_type(Selection), _, Flaws, edit(Selection, [rename(Selection, New)])) :-
    Selection = code(_, select(code(Prefix, _), Old)),
    fact(types_near(Prefix, Old), Names), respelt(Old, Names, Flaws-New).

edit_for(respelt_name(Code, Old), _, Flaws, edit(Code, [replace(Code, name(New))])) :-
    fact(visible_near(Old), Names), respelt(Old, Names, Flaws-New).

respelt(Old, Names, Choice) :-
    distinct(Names, Distinct),
    findall([times(Distance, unlike_spelling)]-New,
            ( member(New, Distinct), New \== Old, fact(unlikeness(Old, New), Distance) ),
            Choices),
    least_flawed(Choices, Choice).

% The variants of a method have longer names than it has.
flaws_of_a_name(Marks, [times(Length, letter)|Flaws]) :-
    once(member(letters(Length), Marks)),
    (   member(same_family, Marks)
    ->  Flaws = []
    ;   Flaws = [other_family]
    ).

takes(method(_, Declared, _), Counts) :-
    findall(N, ( member(N, Declared), N > 0 ), Taken),
    findall(N, ( member(N, Counts), N > 0 ), Taken).

% Of an overloaded name, those count that take these numbers of arguments, if any does.
may_throw(Methods, Name, Counts) :-
    member(Method, Methods), Method = method(Name, _, Marks), member(partial, Marks),
    (   takes(Method, Counts)
    ;   \+ ( member(Other, Methods), Other = method(Name, _, _), takes(Other, Counts) )
    ).

%! is_mapping(?Name) is nondet.
%  The method applies a function to what its receiver holds.
is_mapping(map).
is_mapping(flatMap).
