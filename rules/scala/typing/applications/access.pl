% Who may use a member (5.2, Modifiers). Inside has template(C) for each class or object around the
% place, class(C) for those and their companions, and package(Name).
%
% Example: In a subclass D of C, a protected member of C is selected from a D, and not from any C.

:- module(access, [is_accessible/4, is_accessible_class/2]).
:- judgement(is_accessible(+, +, +, +)).

%! is_accessible(+G, +Inside, +Prefix, +Alternative) is semidet.
%  The member may be selected from a value of the type Prefix. That is `none` for a constructor.

'Public' @ is_accessible(_, _, _, alternative{flags: Flags}) :-
    \+ member(private, Flags), \+ member(qualified_or_protected, Flags), !.

% A parameter of a class that is no field. Scala 3 takes `private[this]` for `private`.
'Object-Private' @ is_accessible(_, Inside, Prefix, alternative{owner: Owner, flags: Flags}) :-
    member(object_private, Flags), !,
    member(class(Owner), Inside),
    ( Prefix = this(_) ; Prefix == none ; has_flag(Owner, module) ).

'Private' @ is_accessible(_, Inside, _, alternative{owner: Owner}) :-
    member(class(Owner), Inside), !.

% The proxy of a protected constructor is a protected member of the companion, without a qualifier.
'Protected-Proxy' @ is_accessible(_, _, _, alternative{flags: Flags}) :-
    member(proxy, Flags), member(protected, Flags), !, fail.

% Java's protected members, and private ones at the top of a file, are qualified by their package.
'Qualified' @ is_accessible(_, Inside, _, alternative{flags: Flags}) :-
    member(within(Boundary), Flags), member(Around, Inside), lies_within(Around, Boundary), !.

'Protected' @ is_accessible(G, Inside, Prefix, alternative{owner: Owner, flags: Flags}) :-
    member(protected, Flags), \+ member(apply, Flags),
    member(template(C), Inside),
    (   member(java, Flags), fact(class_of_object(Owner), cls(_, Declaring))
    ->  subclass(C, Declaring)
    ;   subclass(C, Owner), ( Prefix == none ; derives(G, Prefix, C) )
    ), !.

lies_within(class(C), class(C)).
lies_within(package(Inner), package(Outer)) :- fact(is_subpackage(Inner, Outer), yes).

%! is_accessible_class(+Env, +Class) is semidet.
%  The class may be named at the place.
is_accessible_class(env{context: G, site: Site}, C) :-
    fact(inside(Site), Inside),
    fact(access(C), access(Owner, Flags)),
    is_accessible(G, Inside, none, alternative(none, none, Owner, Flags, [])).
