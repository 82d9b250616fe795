% What a selection means if its receiver has no applicable member: an extension method (Reference,
% "Extension Methods"), or a member of the receiver's conversion (7.3, Views).
%
% Example: "a".toInt is augmentString("a").toInt, since String has no member of that name.

:- module(extensions, [extension_call//4, is_offered/5]).
:- judgement(extension_methods(+, +, +, +, -, +, -)).

%! extension_call(+Receiver, +Name, +Usage, -Typed)// is semidet.
%  The call of the extension method, or of the converted receiver's member, that is offered first.
extension_call(Receiver, Name, Usage, Typed) -->
    Usage = usage{env: Env, suffixes: Suffixes}, Env = env{context: G}, state(Constraints),
    { best_offer(Receiver, Name, Usage, Constraints, Offer) },
    (   Offer = methods(Alternatives, After)
    ->  state(_, After),
        Prefixed = usage{suffixes: [args(plain, [Receiver])|Suffixes] | Usage},
        resolved_call(Alternatives, Prefixed, Typed)
    ;   view_applied(Env, Receiver, Offer, known(View, Open)), solution(G, Open, T),
        { alternatives(Env, View, T, Name, [First|Others]) },
        resolved_call([First|Others], Usage, Typed)
    ).

% Of several views, one is taken whose member is applicable.
best_offer(Receiver, Name, usage{env: Env, suffixes: Suffixes}, Constraints, Offer) :-
    Receiver = known(_, S), Env = env{context: G},
    once((   (   Suffixes = [args(plain, [E])|_], members(G, S, term(Name), [_|_]),
                 \+ needs_inputs(E), E \= named(_, _), E \= spread(_),
                 typed_alone(Env, E, _, Given, Constraints, _), Aim = taking(Name, Given)
             ;   Aim = member(Name)
             ),
             offer(Env, Receiver, Name, Aim, Constraints, First)
         )),
    (   First = failed(ambiguous, _), Aim = member(_), Suffixes = [args(plain, [_])|_],
        derives(G, S, 'scala.AnyVal'), members(G, S, term(Name), [_|_])
    ->  % The wider numbers tie for an operator that none of them has for this operand.
        fail
    ;   First = failed(ambiguous, _), Suffixes = [args(plain, Es)|_], length(Es, Count),
        offer(Env, Receiver, Name, counting(Name, Count), Constraints, Second)
    ->  Offer = Second
    ;   Offer = First
    ).

%! is_offered(+Env, +Tree, +Type, +Name, +Constraints) is semidet.
%  An extension method or a view gives the value a member of this name.
is_offered(Env, Tree, S, Name, Constraints) :-
    once(offer(Env, known(Tree, S), Name, member(Name), Constraints, _)).

% At each place, an extension method comes before a conversion.
offer(Env, Receiver, Name, Aim, Before, Offer) :-
    member(Place, [named, visible, implicit_scope]),
    (   extension_methods(Place, Env, Receiver, Name, Alternatives, Before, After),
        Offer = methods(Alternatives, After)
    ;   Place \== named, Receiver = known(Tree, S),
        view_at(Place, search{env: Env, task: view(Tree, S, Aim), history: []}, Before, Offer)
    ).
offer(Env, known(Tree, S), Name, Aim, Constraints, Offer) :-
    Env = env{context: G}, members(G, S, term(Name), []),
    view_at(scala_2, search{env: Env, task: view(Tree, S, Aim), history: []}, Constraints, Offer).

% The four ways for an extension method to be applicable. Each fails if none takes the receiver.

'By-Simple-Name' @ extension_methods(named, Env, Receiver, Name, Alternatives) -->
    Env = env{site: Site},
    {   fact(extensions(Site, Name), Paths),
        findall(Alternative,
                ( member(P, Paths), named_alternatives(Env, P, All), member(Alternative, All) ),
                Found)
    },
    receiving(Env, Found, Receiver, Alternatives).

'Of-Visible-Given' @ extension_methods(visible, Env, Receiver, Name, Alternatives) -->
    { visible_candidates(Env, values, Candidates) },
    of_givens(Env, Candidates, Receiver, Name, Alternatives).

'In-Implicit-Scope' @ extension_methods(implicit_scope, Env, Receiver, Name, Alternatives) -->
    Receiver = known(_, S), Env = env{context: G}, state(Constraints),
    {   implicit_scope(G, [S], Constraints, Paths),
        findall(Alternative,
                ( member(P, Paths), alternatives(Env, use(P), P, Name, All),
                  member(Alternative, All) ),
                Found)
    },
    receiving(Env, Found, Receiver, Direct), !,
    Alternatives = Direct.

'Of-Given-In-Implicit-Scope' @ extension_methods(implicit_scope, Env, Receiver, Name,
                                                 Alternatives) -->
    Receiver = known(_, S), state(Constraints),
    { scope_candidates(Env, values, [S], Constraints, Candidates) },
    of_givens(Env, Candidates, Receiver, Name, Alternatives).

% The receiver is an argument, so it may be converted. Methods that take it as it is come first.
receiving(Env, Alternatives, Receiver, Taking) -->
    once((   { member(Means, [conformance, conversions]) },
             findall(Alternative,
                     (   { member(Alternative, Alternatives),
                           Alternative = alternative{shape: Shape, flags: Flags} },
                         { member(extension, Flags) },
                         takes_receiver(Env, Shape, Receiver, Means, _)
                     ),
                     [First|Others])
         )),
    { distinct([First|Others], Taking) }.

takes_receiver(Env, shape(Parameters, Lists, _), Receiver, Means, T) -->
    Env = env{context: G}, Receiver = known(_, S),
    fresh_unknowns(G, Parameters, Pairs),
    {   first_list(Lists, [arg(_, Declared)]), one_argument_of(Declared, Single),
        substituted(Pairs, Single, T)
    },
    (   { has_parameter(T), once(append(Leading, [args(plain, _)|_], Lists)),
          member(args(_, Formals), Leading), member(arg(X, _), Formals), mentions(T, X) }
    ->  []
    ;   Means == conformance
    ->  below(G, S, T)
    ;   once(converted(Env, Receiver, T, _))
    ).

% The receiver says which instance of a given's class has the method, and that is then sought.
of_givens(Env, Candidates, Receiver, Name, Alternatives) -->
    Env = env{context: G},
    {   findall(eligible{level: Level, alternative: Alternative},
                (   member(Candidate, Candidates), may_extend(Candidate, Name),
                    Candidate = candidate{level: Level},
                    candidate_alternative(Env, Candidate, Alternative)
                ),
                [Given|Givens]),
        Selection = Receiver-Name
    },
    once((   { member(Means, [conformance, conversions]) },
             findall(Eligible-Result,
                     (   { member(Eligible, [Given|Givens]) },
                         instance_found(Env, Eligible, Selection, Means, Result)
                     ),
                     [First|Others])
         )),
    (   { preferred_to_all(G, [First|Others], _-found(Instance, Open, After)) }
    ->  state(_, After), solution(G, Open, Closed),
        { alternatives(Env, Instance, Closed, Name, Members) },
        receiving(Env, Members, Receiver, Alternatives)
    ;   { undecided('extension methods that are ambiguous') }, fail
    ).

may_extend(candidate{flags: Flags, takes: none, yields: Yields}, Name) :-
    (   Yields == any
    ->  \+ member(no_extensions, Flags)
    ;   fact(has_extension(Yields, Name), yes)
    ).

instance_found(Env, Eligible, Selection, Means, found(Tree, T, Found)) -->
    Eligible = eligible{alternative: Alternative},
    once(extending(Env, Alternative, Selection, Means, Goal)), state(Constraints),
    {   Search = search{env: Env, task: value(Goal), history: []},
        attempted(Search, Eligible, Constraints, found(Tree, T, Found, _))
    }.

extending(Env, Given, Receiver-Name, Means, Goal) -->
    Given = alternative{callee: Callee, shape: shape(Parameters, _, Declared), flags: Flags},
    Env = env{context: G},
    fresh_unknowns(G, Parameters, Pairs),
    {   (   member(stable, Flags), Callee = named(P)
        ->  Goal = P
        ;   substituted(Pairs, Declared, Goal)
        ),
        members(G, Goal, term(Name), Entries), member(entry(_, Info), Entries),
        shape_of(Info, Shape)
    },
    takes_receiver(Env, Shape, Receiver, Means, T),
    settled_from_below(G, T).
