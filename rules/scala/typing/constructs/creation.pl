% The conditions of `new` (6.10) that are not those of calling the constructor.
%
% Example: new Array[A](1) needs a ClassTag[A], and new Base fails if Base is abstract.

:- module(creation, [is_instantiable/2, with_element_tag//3, anonymous_instance//6]).
:- judgement(creation_complaint(+, -)).
:- judgement(parent_complaint(+, -)).
:- judgement(class_body(+, +, +, +, +, -, -, +, -)).

%! is_instantiable(+Env, +Type) is semidet.
%  The class is concrete, and its prefix is a path. It complains if not.
is_instantiable(Env, Written) :-
    (   Env = env{context: G, mode: strict}
    ->  is_type_argument(Env, Written), dealiased(G, Written, T),
        \+ ( creation_complaint(T, Why), complain(Why) )
    ;   true
    ).

% 5.2, `abstract`.
'Abstract-Class' @ creation_complaint(T, wrong(violates(Text, [T]))) :-
    ( T == any ; T == nothing ; class_type(T, C, _), has_flag(C, abstract) ),
    Text = '{} is abstract, so it has no instances of its own'.

% 6.10: `new` invokes a constructor, as a template does that of its parent.
'Constructor-Invocation' @ creation_complaint(T, Why) :- parent_complaint(T, Why).

% 5.1.1, Constructor Invocations.
'Wildcard-Argument' @ parent_complaint(T, wrong(violates(Text, [T]))) :-
    class_type(T, _, Arguments), member(Argument, Arguments), wildcard(Argument, _, _),
    Text = 'a class is not made with a wildcard, as in {}'.

% 5.1.1: the prefix of the class is a stable identifier.
'Unstable-Prefix' @ parent_complaint(T, wrong(violates('the prefix of {} is no path', [T]))) :-
    class_prefix(T, Prefix), class_type(Prefix, C, _), \+ has_flag(C, module).

% 6.10: the type of the instance conforms to the self type of its class.
'Self-Type' @ parent_complaint(T, unsure('whether a new instance conforms to its self type')) :-
    class_type(T, C, _), \+ has_flag(C, final), once(unmet_self_type(C, _)).

%! with_element_tag(+Env, +Head, +Tree)// is semidet.
%  A new Array of an abstract type needs its ClassTag.
with_element_tag(Env, Head, Tree) -->
    (   Head = new(Written), Env = env{context: G, mode: strict},
        { classes_of(G, Written, ['scala.Array']) }
    ->  (   Tree = call(new(_), [Open], _, _)
        ->  solution(G, Open, Element), element_tag(Env, Element)
        ;   { undecided('the ClassTag of a new Array that is applied at once') }, fail
        )
    ;   []
    ).

element_tag(Env, Written, Before, After) :-
    Env = env{context: G},
    dealiased(G, Written, T),
    (   ( class_type(T, _, _) ; quietly(has_erasure(G, T)) )
    ->  After = Before
    ;   Tag = app(cls(none, 'scala.reflect.ClassTag'), [T]),
        given_argument(Env, Tag, required, _, _, Before, After)
    ).

%! anonymous_instance(+Env, +Parents, +Parts, +Expected, -Tree, -Type)// is semidet.
%  An anonymous class has the type of its parents. Parts is body(Class, Statements), or
%  trusted(Class) where the code is taken to compile.
anonymous_instance(Env, Written, Parts, Expected, Tree, T) -->
    { Env = env{context: G}, anonymous_type(G, Written, Expected, Parents) },
    class_body(Parts, Env, Written, Parents, Expected, Tree, T).

% 6.10: `new T` with a template stands for `{ class A extends T; new A }`.
'Template' @ class_body(body(Class, Statements), Env, Written, Parents, Expected, Tree, T) -->
    Env = env{context: G},
    {   Expected \== open, dealiased(G, Expected, Goal), unrefined(Goal, _)
    ->  undecided('the refinement that an anonymous class has'), fail
    ;   true
    },
    { \+ ( member(Parent, Written), \+ is_extensible(Env, Parent) ) },
    { \+ ( override_complaint(G, Class, Why), complain(Why) ) },
    statements(Statements, Env, Rows),
    { steps_of(G, Rows, none, Steps), with_narrower_members(G, Class, Parents, T) },
    Tree = block(Steps, assumed(T)).

'Trusted-Template' @ class_body(trusted(Class), env{context: G}, _, Parents, _, assumed(T), T) -->
    { with_narrower_members(G, Class, Parents, T) }.

% A member that is narrower than the one it overrides refines the type of the instance.
with_narrower_members(G, C, Parents, T) :-
    (   C == none
    ->  T = Parents
    ;   fact(retyped(C), Keys),
        findall(Key-Info, ( member(Key, Keys), is_narrower(G, C, Key, Info) ), Members),
        refined_by(Members, C, Parents, T)
    ).

is_narrower(_, C, type(Name), Info) :- fact(declares(C, type(Name)), [entry(_, Info)]).
is_narrower(G, C, term(Name), Info) :-
    once((   overridden(G, C, Name, Info, Inherited), results(G, Info, Inherited, S, T),
             surely_not(G, T, S)
         )).

refined_by([], _, T, T).
refined_by([Key-Info|Members], C, Parent, T) :-
    fact(self(C), Self),
    (   mentions(Info, Self)
    ->  undecided('the refinement that an anonymous class has'), fail
    ;   refined_by(Members, C, refined(Parent, Key, Info), T)
    ).

anonymous_type(G, Parents, Expected, T) :-
    (   Parents == []
    ->  Expected \== open, T = Expected
    ;   member(Parent, Parents), \+ parameters(G, Parent, [])
    ->  undecided('an anonymous class whose type arguments are inferred'), fail
    ;   narrowed(G, Parents, T)
    ).

% 5.1, Templates.
is_extensible(Env, Written) :-
    Env = env{context: G},
    is_value_type(Env, Written), dealiased(G, Written, T),
    (   \+ class_type(T, _, _)
    ->  undecided('a parent that may be no class'), fail
    ;   class_type(T, C, _), has_flag(C, final)
    ->  violation('{} is final', [T]), fail
    ;   \+ ( parent_complaint(T, Why), complain(Why) )
    ).

override_complaint(_, C, Why) :- template_complaint(C, Why).
% 5.1.4, Overriding: a member subsumes the one that it overrides.
override_complaint(G, C, unsure(What)) :-
    overriding_name(C, Name), overridden(G, C, Name, Info, Inherited),
    \+ ( results(G, Info, Inherited, S, T), sub(G, S, T, _) ),
    What = 'whether a member of an anonymous class fits the one that it overrides'.

overridden(G, C, Name, Info, Inherited) :-
    fact(self(C), Self), parents(C, Parents),
    fact(declares(C, term(Name)), [entry(_, Info)]),
    members_of(G, Parents, Self, term(Name), Entries), member(entry(_, Found), Entries),
    % These two may be written without their `()`.
    (   member(Name, [toString, hashCode]), Info = nullary(_), Found = method(plain, [], T)
    ->  Inherited = nullary(T)
    ;   Inherited = Found
    ),
    \+ ( parameter_count(Info, Count), parameter_count(Inherited, Other), Count \== Other ).

parameter_count(Info, Count) :-
    shape_of(Info, shape(_, Lists, _)), formal_types(Lists, Types), length(Types, Count).

% The result types of two members that take the same parameters.
results(G, Info, Inherited, S, T) :-
    \+ ( Inherited = stable(_), Info \= stable(_) ),
    shape_of(Info, shape(Parameters, Lists, Result)),
    shape_of(Inherited, shape(OtherParameters, OtherLists, OtherResult)),
    variables_of(Parameters, Xs), paired(OtherParameters, Xs, Renaming),
    zipped(Parameters, OtherParameters, Paired),
    \+ (   member(param(_, _, L, H)-param(_, _, OtherL, OtherH), Paired),
           \+ all_substituted(Renaming, [OtherL, OtherH], [L, H])
       ),
    fresh_types([Info], Parameters, Fresh), paired(Parameters, Fresh, Opening),
    paired(OtherParameters, Fresh, OtherOpening),
    zipped(Lists, OtherLists, Both),
    \+ ( member(List-Other, Both), \+ same_list(G, Opening-List, OtherOpening-Other) ),
    substituted(Opening, Result, S), substituted(OtherOpening, OtherResult, T).

same_list(G, Opening-args(Passing, Formals), OtherOpening-args(Passing, Others)) :-
    zipped(Formals, Others, Both),
    \+ (   member(arg(_, Declared)-arg(_, OtherDeclared), Both),
           substituted(Opening, Declared, S), substituted(OtherOpening, OtherDeclared, T),
           \+ is_same_type(G, S, T)
       ).
