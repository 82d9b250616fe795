% The conditions on a class that an expression makes: an anonymous class (5.1, Templates), and the
% class of a function literal that is converted (6.26.1, SAM conversion).
%
% The bridge lists the ancestors of a class, itself first, each with its modifiers. It also groups
% their members by name, as far as one of a name is abstract or belongs to an anonymous class. Two
% members of a name are taken to match if they have as many parameters; creation.pl compares types.
%
% Example: `new Runnable {}` leaves `run` abstract, and `() => ()` implements it.

:- module(templates, [template_complaint/2, overriding_name/2, sam_obstacle/2, unmet_self_type/2]).
:- record(ancestor(class, name, flags)).
:- record(declared(owner, parameter_count, flags)).
:- judgement(template_complaint(+, -)).
:- judgement(doubt_of_ancestor(+, +, -)).
:- judgement(prevents_overriding(+, +)).
:- judgement(obstacle(+, -)).
:- judgement(prevents_conversion(+, +)).
:- judgement(may_prevent_conversion(+, +, +)).
:- memo(function, sam_obstacle(+, -)).

is_root(C) :- member(C, ['scala.Any', 'java.lang.Object', 'scala.Matchable']).

ancestor_of(C, Ancestor) :-
    fact(ancestors(C), All), member(Ancestor, All), Ancestor = ancestor{class: D}, \+ is_root(D).

itself(C, Ancestor) :- fact(ancestors(C), [Ancestor|_]).

is_marked(ancestor{flags: Flags}, Flag) :- once(member(Flag, Flags)).

has_modifier(declared{flags: Flags}, Flag) :- once(member(Flag, Flags)).

is_concrete(Ancestor) :- \+ is_marked(Ancestor, abstract), \+ is_marked(Ancestor, trait).

% Or a subclass may not call its constructor.
needs_arguments(Ancestor) :-
    (   is_marked(Ancestor, java)
    ->  \+ is_marked(Ancestor, trait), \+ is_marked(Ancestor, nullary_constructor)
    ;   once(( is_marked(Ancestor, parameters) ; is_marked(Ancestor, closed) ))
    ).

% 5.1.3, Class Members: a concrete member implements an abstract one of another class.
is_unimplemented(Member, Namesakes) :-
    has_modifier(Member, abstract), Member = declared{owner: Owner, parameter_count: Count},
    \+ is_root(Owner),
    \+ (   member(Other, Namesakes), Other = declared{owner: Elsewhere, parameter_count: Count},
           Elsewhere \== Owner, \+ is_deferred(Other)
       ).

is_deferred(Member) :- has_modifier(Member, abstract), Member = declared{owner: C}, \+ is_root(C).

may_restate_a_root(Name) :- member(Name, [equals, hashCode, toString]).

%! unmet_self_type(+Class, -Required) is nondet.
%  A class that a self type asks of the instances of this one, and that it does not extend; or
%  `none` for what is no class. A concrete class has been held against those of its parents.
unmet_self_type(C, Required) :-
    itself(C, Class), fact(ancestors(C), All),
    (   is_concrete(Class)
    ->  D = C
    ;   member(ancestor{class: D}, All)
    ),
    fact(self_type_classes(D), Classes), member(Required, Classes),
    \+ member(ancestor{class: Required}, All).

%! template_complaint(+Class, -Complaint) is nondet.
%  What is wrong with the parents of an anonymous class, or with the modifiers of its members.

% 5.1: no class is inherited twice.
'Unread-Or-Repeated-Parent' @ template_complaint(C, unsure('the parents of an anonymous class')) :-
    (   itself(C, Class), is_marked(Class, unread_parts)
    ;   written_parents(C, Parents), \+ distinct(Parents, Parents)
    ).

'Ancestor' @ template_complaint(C, unsure(text(Text, [text(Name)]))) :-
    written_parents(C, Parents), ancestor_of(C, Ancestor),
    Ancestor = ancestor{class: D, name: Name}, D \== C,
    doubt_of_ancestor(Ancestor, Parents, Text).

% 5.1: the later parents are traits. Where two parents share a member, one must override the other.
'Mixin' @ template_complaint(C, unsure('whether the parents of an anonymous class agree')) :-
    written_parents(C, Parents), append([First|Others], [Mixin|_], Parents),
    ancestor_of(Mixin, Ancestor), Ancestor = ancestor{class: D},
    (   \+ is_marked(Ancestor, trait)
    ;   member(Parent, [First|Others]), ancestor_of(Parent, ancestor{class: Earlier}),
        (   Earlier == D
        ;   fact(member_keys(D), Keys), fact(member_keys(Earlier), Taken),
            member(Key, Keys), member(Key, Taken)
        )
    ).

% 5.2, `override`.
'Overrides-Nothing' @ template_complaint(C, wrong(violates(Text, [text(Name)]))) :-
    own_member(C, Name, Member, []), has_modifier(Member, override),
    Text = '`{}` overrides nothing'.

% 5.1.4, Overriding.
'Overriding' @ template_complaint(C, unsure(text('whether `{}` may override', [text(Name)]))) :-
    own_member(C, Name, Member, Inherited),
    (   \+ is_overridden_by(Member, Inherited, _)
    ->  has_modifier(Member, override)
    ;   is_overridden_by(Member, Inherited, Other), prevents_overriding(Member, Name-Other)
    ).

% 5.2, `abstract`: only such a class has abstract members.
'Incomplete' @ template_complaint(C, Why) :-
    fact(namesakes(C), Groups), member(Name-Namesakes, Groups),
    inherited_among(Namesakes, C, Inherited),
    member(Other, Inherited), is_unimplemented(Other, Inherited),
    Other = declared{parameter_count: Count},
    \+ member(declared{owner: C, parameter_count: Count}, Namesakes),
    (   ( member(declared{owner: C}, Namesakes) ; has_modifier(Other, setter) )
    ->  Why = unsure(text('whether `{}` is implemented', [text(Name)]))
    ;   Why = wrong(violates('an anonymous class does not define the abstract `{}`', [text(Name)]))
    ).

written_parents(C, Parents) :-
    fact(parent_classes(C), All), findall(D, ( member(D, All), \+ is_root(D) ), Parents).

'Partly-Read' @ doubt_of_ancestor(Ancestor, _, 'all the members of {}') :-
    ( is_marked(Ancestor, prelude) ; is_marked(Ancestor, exports) ).

% Chapter 12; and Reference, "Programmatic Structural Types".
'Special-Class' @ doubt_of_ancestor(ancestor{class: C}, _, 'an anonymous subclass of {}') :-
    member(C, ['scala.Selectable', 'scala.AnyVal', 'java.lang.Enum']).

% 5.2, `sealed` and `private`; and 5.3.2, Case Classes.
'Closed' @ doubt_of_ancestor(Ancestor, Parents, 'whether {} may be extended here') :-
    Ancestor = ancestor{class: C}, member(C, Parents),
    (   is_marked(Ancestor, closed), \+ is_marked(Ancestor, java)
    ;   is_marked(Ancestor, sealed)
    ;   is_marked(Ancestor, case)
    ).

% 5.1: where the first parent is a trait, its superclass is put before it.
'Implied-Superclass' @ doubt_of_ancestor(Ancestor, [First|_], 'the superclass {} of a trait') :-
    \+ is_marked(Ancestor, trait), itself(First, Parent), is_marked(Parent, trait).

% 5.1.1, Constructor Invocations; and Reference, "Trait Parameters".
'Parent-Arguments' @ doubt_of_ancestor(Ancestor, [First|_], 'the arguments of {}') :-
    ( Ancestor = ancestor{class: First}, \+ is_concrete(Ancestor) ; is_marked(Ancestor, trait) ),
    needs_arguments(Ancestor).

own_member(C, Name, Member, Inherited) :-
    fact(namesakes(C), Groups), member(Name-Namesakes, Groups),
    member(Member, Namesakes), Member = declared{owner: C},
    inherited_among(Namesakes, C, Inherited).

% 5.2: a private member is not inherited.
inherited_among(Namesakes, C, Inherited) :-
    findall(Member,
            ( member(Member, Namesakes), Member \= declared{owner: C},
              \+ has_modifier(Member, private) ),
            Inherited).

is_overridden_by(declared{parameter_count: Count}, Inherited, Other) :-
    member(Other, Inherited), Other = declared{parameter_count: Count}.

%! overriding_name(+Class, -Name) is nondet.
%  A member of the anonymous class that overrides another.
overriding_name(C, Name) :-
    own_member(C, Name, Member, Inherited), once(is_overridden_by(Member, Inherited, _)).

% The conditions of 5.1.4, Overriding.
'Without-Modifier' @ prevents_overriding(Member, _-Other) :-
    \+ has_modifier(Member, override), \+ is_deferred(Other).

'Final' @ prevents_overriding(_, Name-Other) :-
    (   has_modifier(Other, final)
    ;   Other = declared{owner: Owner}, is_root(Owner), \+ may_restate_a_root(Name)
    ).

'Weaker-Access' @ prevents_overriding(Member, _-Other) :-
    member(Access, [private, protected, qualified]), has_modifier(Member, Access),
    \+ ( has_modifier(Member, protected), has_modifier(Other, protected) ).

% Each of these has conditions of its own.
'Special-Member' @ prevents_overriding(Member, _-Other) :-
    member(Either, [Member, Other]), member(Flag, [var, lazy, inline, extension, object]),
    has_modifier(Either, Flag).

%! sam_obstacle(+Class, -Obstacle) is det.
%  `certain` if no function literal is converted to the class, `possible` if the rules cannot tell,
%  and `none` if only the type of its abstract method decides.
sam_obstacle(C, Obstacle) :-
    (   itself(C, Class)
    ->  once(obstacle(Class, Obstacle))
    ;   Obstacle = none
    ).

'Function-Class' @ obstacle(Class, none) :- is_marked(Class, function).

'Not-Extensible' @ obstacle(Class, certain) :-
    ( is_concrete(Class) ; is_marked(Class, sealed) ; is_marked(Class, final) ).

'Unread' @ obstacle(Class, possible) :- is_marked(Class, unread_parts).

'Of-The-Prelude' @ obstacle(Class, none) :- is_marked(Class, prelude).

% An interface of Java may restate a method of Object, which does not count.
'Restated' @ obstacle(ancestor{class: C}, possible) :-
    abstract_members(C, Name, [declared{owner: Owner}|_], _), may_restate_a_root(Name),
    itself(Owner, Ancestor), \+ is_marked(Ancestor, java).

'Single-Abstract-Method' @ obstacle(Class, Obstacle) :-
    Class = ancestor{class: C},
    findall(Members-Namesakes,
            ( abstract_members(C, Name, Members, Namesakes), \+ may_restate_a_root(Name) ),
            Abstract),
    (   Abstract = [Members-Namesakes], \+ prevents_conversion(Class, Members)
    ->  (   may_prevent_conversion(Class, Members, Namesakes)
        ->  Obstacle = possible
        ;   Obstacle = none
        )
    ;   Obstacle = certain
    ).

abstract_members(C, Name, [First|Others], Namesakes) :-
    fact(namesakes(C), Groups), member(Name-All, Groups),
    findall(Member,
            (   member(Member, All), Member = declared{owner: Owner}, \+ is_root(Owner),
                \+ has_modifier(Member, private)
            ),
            Namesakes),
    findall(Member, ( member(Member, Namesakes), is_unimplemented(Member, Namesakes) ),
            [First|Others]).

% The conditions of 6.26.1, SAM conversion.
'Overloaded' @ prevents_conversion(_, Members) :-
    append(_, [declared{owner: Owner}|Later], Members), member(declared{owner: Owner}, Later).

'No-Plain-Method' @ prevents_conversion(_, [Method|_]) :-
    (   \+ has_modifier(Method, one_plain_list)
    ;   member(Flag, [generic, inline, contextual_result]), has_modifier(Method, Flag)
    ).

'Self-Type' @ prevents_conversion(ancestor{class: C}, _) :-
    unmet_self_type(C, Required), Required \== none.

'Constructor-Arguments' @ prevents_conversion(Class, _) :-
    is_marked(Class, required_parameter),
    ( is_marked(Class, trait) ; is_marked(Class, plain_parameters) ).

'Repeated-Parameter' @ may_prevent_conversion(_, [Method|_], _) :- has_modifier(Method, variadic).

'Special-Ancestor' @ may_prevent_conversion(ancestor{class: C}, _, _) :-
    ancestor_of(C, Ancestor),
    ( needs_arguments(Ancestor) ; Ancestor = ancestor{class: 'scala.PartialFunction'} ).

'Abstract-Self-Type' @ may_prevent_conversion(ancestor{class: C}, _, _) :- unmet_self_type(C, _).

'Concrete-Overload' @ may_prevent_conversion(Class, Members, Namesakes) :-
    Members \== Namesakes, \+ is_marked(Class, java).
