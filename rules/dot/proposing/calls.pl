% Finds terms of a given size by unification, and so solves for their type arguments.
%
% Example: For x: List[Pair[a, b]] and the goal a, `fst` needs Pair[a, B], `head` needs List[Pair[a,
% B]], and x fixes B = b. Each variable, function and object adds one to the size; types add
% nothing.
%
% A need is need(Shape, Locals, Term, Use). Use records which schemes made Term.

:- module(calls, [proposed/6]).
:- logic_variables.
:- record(allowance(spare, free, unused)).

%! proposed(+Library, +Shape, +Required, +Largest, -Size, -Found) is nondet.
%  Each term of Shape that uses the variables Required, smallest first. Found is found(Term, Kind),
%  and after all the terms of one size it is `done`.
proposed(Entries, Shape, Required, Largest, Size, Found) :-
    schemes(Entries, Library), length(Required, Count), between(1, Largest, Size),
    (   Spare is Size - 1,
        Free is Size - Count,
        Free >= 0,
        met([need(Shape, [], Term, Use)], Spare, Free, Required, Library),
        bounded(Use),
        (   uses_empty_type(Use)
        ->  Kind = empty
        ;   Kind = proper
        ),
        Found = found(Term, Kind)
    ;   Found = done
    ).

%! met(+Needs, +Spare, +Free, +Unused, +Library) is nondet.
%  Fills each need with a term. A term has a size of one at least, and Spare is the size that is
%  left beyond that. At most Free of it may go to terms that use none of the Unused variables.
met([], 0, _, [], _).
met([First|Others], Spare, Free, Unused, Library) :-
    next_need(First, Others, Need, Later),
    Allowance = allowance{spare: Spare, free: Free, unused: Unused},
    meets(Need, Allowance, Library, Root, Arity, Later, Needs),
    Left is Spare - Arity,
    (   without(Unused, Root, Rest)
    ->  met(Needs, Left, Free, Rest, Library)
    ;   Free > 0, Less is Free - 1, met(Needs, Left, Less, Unused, Library)
    ).

% A need that is still an unknown would take anything, so it waits for the others.
next_need(First, Others, Need, Later) :-
    (   First = need(Shape, _, _, _), var(Shape), Others = [Next|Rest]
    ->  next_need(Next, Rest, Need, Waiting), Later = [First|Waiting]
    ;   Need = First, Later = Others
    ).

without([X|Xs], Root, Rest) :-
    (   X == Root
    ->  Rest = Xs
    ;   without(Xs, Root, Others), Rest = [X|Others]
    ).

% The state is the list of needs that are still open. Those of the term's parts go in front.
meets(Need, allowance{spare: Spare, free: Free, unused: Unused}, Library, Root, Arity) -->
    Need = need(Shape, Locals, Term, Use),
    (   Shape == any
    ->  Term = [anything], Use = plain, Root = none, Arity = 0
    ;   { candidate(Shape, Free, Library, Schemes) },
        (   state([]), Spare > 0
        ->  Least = 1
        ;   Least = 0
        ),
        { affordable(Schemes, Least, Spare, Arity, Root, Scheme) },
        (   Free > 0
        ->  []
        ;   { without(Unused, Root, _) }
        ),
        copy_term(Scheme, scheme(Result, Wanted, Types, Term)),
        { fits(Result, Shape), early_bounds(Types) },
        Use = used(Scheme, Types, Uses),
        needs(Wanted, Locals, Uses)
    ;   Free > 0, Root = none, builds(Shape, Locals, Spare, Term, Use, Arity)
    ).

candidate(_, _, library(Required, _, _, _), Required).
candidate(Shape, Free, library(_, Open, Every, ByKey), Schemes) :-
    Free > 0,
    (   var(Shape)
    ->  ( Schemes = Every ; Schemes = Open )
    ;   Shape = [Atom|_], atom_key(Atom, Key), once(member(Key-Schemes, ByKey))
    ;   Schemes = Open
    ).

affordable([usable(Count, Variable, First)|Schemes], Least, Spare, Arity, Root, Scheme) :-
    Count =< Spare,
    (   Count >= Least, Arity = Count, Root = Variable, Scheme = First
    ;   affordable(Schemes, Least, Spare, Arity, Root, Scheme)
    ).

needs([], _, [], Later, Later).
needs([Shape-Term|Wanted], Locals, [Use|Uses], Later, [need(Shape, Locals, Term, Use)|Needs]) :-
    needs(Wanted, Locals, Uses, Later, Needs).

% A function's parameter, perhaps applied; a function; an object.
builds(Shape, Locals, Spare, Term, local(Number, Uses), Arity) -->
    { member(Number-Local, Locals), applied(Local, Spare, [local(Number)], Term, Result, Wanted),
      fits(Result, Shape), length(Wanted, Arity) },
    needs(Wanted, Locals, Uses).
builds(Shape, Locals, Spare, [lambda(Number, S, Body)], lambda(Number, Use), 1) -->
    Spare > 0, nonvar(Shape), Shape = [arrow(S, T)], { length(Locals, Number) },
    state(Later, [need(T, [Number-S|Locals], Body, Use)|Later]).
builds(Shape, Locals, Spare, [object(Members)], object(Members, Uses), Arity) -->
    nonvar(Shape), { definitions(Shape, Members, Wanted), length(Wanted, Arity) }, Arity =< Spare,
    needs(Wanted, Locals, Uses).

applied(Shape, _, Term, Term, Shape, []).
applied(Shape, Spare, Steps, Term, Result, [S-Given|Wanted]) :-
    Spare > 0, Less is Spare - 1, nonvar(Shape), Shape = [arrow(S, T)],
    applied(T, Less, [to(Given)|Steps], Term, Result, Wanted).

definitions([], [], []).
definitions([field(A, S)|Atoms], [field(A, Given)|Members], [S-Given|Wanted]) :-
    definitions(Atoms, Members, Wanted).
definitions([member(A, L, U)|Atoms], [type(A, T)|Members], Wanted) :-
    (   U == any
    ->  T = L
    ;   T = U
    ),
    definitions(Atoms, Members, Wanted).

bounded(Use) :-
    (   Use = used(_, Types, _)
    ->  within_bounds(Types)
    ;   true
    ),
    inner_uses(Use, Uses), all_bounded(Uses).

all_bounded([]).
all_bounded([Use|Uses]) :- bounded(Use), all_bounded(Uses).

inner_uses(plain, []).
inner_uses(used(_, _, Uses), Uses).
inner_uses(local(_, Uses), Uses).
inner_uses(lambda(_, Use), [Use]).
inner_uses(object(_, Uses), Uses).

%! uses_empty_type(+Use) is semidet.
%  The term has a part like `head nil`, which fits every type and so can never give a value.
uses_empty_type(Use) :-
    (   Use = used(_, _, [_|_]), principal(Use, [], Shape), ( var(Shape) ; Shape == none )
    ->  true
    ;   inner_uses(Use, Uses), member(Inner, Uses), uses_empty_type(Inner)
    ).

% The most general shape. Bound has the parameters of the functions within the part. What comes from
% any other may be anything, and is not empty for that. An object may define its types as it likes.
principal(Use, Bound, Shape) :-
    (   Use = used(Scheme, _, Uses)
    ->  copy_term(Scheme, scheme(Shape, Wanted, _, _)), all_principal(Uses, Bound, Wanted)
    ;   Use = object(Members, Uses)
    ->  principal_members(Members, Uses, Bound, Shape)
    ;   Use = lambda(Number, Body)
    ->  seen_principal(Body, [Number-Parameter|Bound], Result), Shape = [arrow(Parameter, Result)]
    ;   Use = local(Number, Uses), member(Number-Local, Bound), called(Uses, Bound, Local, Shape)
    ->  true
    ;   Shape = unseen
    ).

called([], _, Shape, Shape).
called([Use|Uses], Bound, Function, Result) :-
    seen_principal(Use, Bound, Given), fits(Function, [arrow(Given, Rest)]),
    called(Uses, Bound, Rest, Result).

seen_principal(Use, Bound, Shape) :-
    principal(Use, Bound, General),
    (   General == unseen
    ->  Shape = any
    ;   Shape = General
    ).

principal_members([], [], _, []).
principal_members([type(A, _)|Members], Uses, Bound, [member(A, T, T)|Atoms]) :-
    principal_members(Members, Uses, Bound, Atoms).
principal_members([field(A, _)|Members], [Use|Uses], Bound, [field(A, Shape)|Atoms]) :-
    seen_principal(Use, Bound, Shape), principal_members(Members, Uses, Bound, Atoms).

all_principal([], _, []).
all_principal([Use|Uses], Bound, [Shape-_|Wanted]) :-
    principal(Use, Bound, General),
    (   General \== unseen, fits(General, Shape)
    ->  true
    ;   filled(Shape)
    ),
    all_principal(Uses, Bound, Wanted).

filled(Shape) :-
    (   var(Shape)
    ->  Shape = any
    ;   Shape = [Atom|Atoms]
    ->  filled(Atom), filled(Atoms)
    ;   (   Shape = field(_, T)
        ;   Shape = member(_, _, T)
        ;   Shape = arrow(_, T)
        ;   Shape = frame(_, T)
        )
    ->  filled(T)
    ;   true
    ).
