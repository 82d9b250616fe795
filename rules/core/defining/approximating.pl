% Refutes a claim whose search has no end, as with subsumption and transitivity, by depth abstraction.
%
% Each goal is tabled by its pattern, and each answer is cut off at a depth, so the tables are finite.
% What is cut off becomes an unknown, and a goal that would have to guess is taken to hold. Both only add
% answers. So a claim that has none here has no derivation, while an answer here proves nothing.
%
% A pattern is `blank`, known(Value), node(Constructor, Patterns) or entry(Parent, Number, Entry). An
% answer has one for each blank of its goal, outside the contexts. The note `abstraction` has the record.
%
% Example: At the depth 1 the types of fun (x : Top) x are ? -> ? and Top, so it has no type all X . T.

:- module(approximating, [may_be_derived/4, may_hold/1]).
:- logic_variables.
:- uncounted(is_passed_over/2, all_patterns/2, pattern_of/2, all_terms/2, term_of/2, blanks/3).
:- uncounted(with_names_left_open/5, names_a_binder/3, may_be_given/3).
:- record(abstraction(depth, nesting)).

%! may_be_derived(+Context, +F, +Patterns, +Numbers) is semidet.
%  If this fails without a doubt, no instance of the claim has a derivation.
may_be_derived(Context, F, Patterns, Numbers) :-
    posed(Context, F, Patterns, Numbers, _, Goal), once(may_hold([Goal])).

%! may_hold(?Goals) is nondet.
%  Each solution of the goals is an instance of one of these.
may_hold(Goals) :-
    counted(pass, _), remember(tables_in_a_cycle, []), remember(tables_have_grown, []),
    (   all_approximated(Goals, 0)
    ;   recall(tables_in_a_cycle, yes), recall(tables_have_grown, yes), may_hold(Goals)
    ).

% Goals that still wait at the end are taken to hold, so a negation or another test only ever runs on parts
% that are whole. Nesting counts the tables that are being filled.
all_approximated(Goals, Nesting) :-
    (   picked(by_form, Goals, Rank, Goal, Others), Rank \== waits
    ->  approximated(Goal, Rank, Nesting, New), append(New, Others, Next), all_approximated(Next, Nesting)
    ;   true
    ).

approximated(Goal, Rank, Nesting, New) :-
    (   is_passed_over(Goal, Rank)
    ->  New = []
    ;   Goal = goal{context: G, name: F, parts: Parts}
    ->  called(G, F, Parts, Nesting), New = []
    ;   Goal = test(F, Parts)
    ->  mode_of(Parts, Mode), on_tables(F, Parts, Mode, empty, _), New = []
    ;   binding(Goal, fair, New)
    ).

% A lookup has finitely many answers. Any other choice of a name or a body would have to be a guess.
is_passed_over(_, nothing_is_known).
is_passed_over(_, guesses_a_body).
is_passed_over(Goal, chooses_a_variable) :- Goal \= binds(_, _, _).

% A goal with a ground mode is answered exactly, or with a doubt. One that lies too deep, or has no part
% but contexts with unknowns, is taken to hold.
called(G, F, Parts, Nesting) :-
    ground_value(G, Context), mode_of(Parts, Mode), own_parts(F, Parts, Proper, _),
    (   nonvar(Context), runs_on_tables(F, Parts, Mode)
    ->  on_tables(F, Parts, Mode, Context, _)
    ;   recall(abstraction, abstraction{nesting: Most}), ( Nesting > Most ; Proper == [], member(out, Mode) )
    ->  true
    ;   all_patterns([G|Parts], Patterns), blanks(Proper, Blanks, []),
        table_of(call(F, Patterns), Nesting, Answers),
        member(Answer, Answers), all_terms(Answer, Terms), all_same(Blanks, Terms)
    ).

% ---- Tables

% A pass fills each table once. One that is read while it is being filled may yet grow: then it is filled
% again if it was its own reader, and else there is another pass.
table_of(Call, Nesting, Answers) :-
    recall(pass, Pass), recall(progress(Call), Progress),
    (   Progress == filled(Pass)
    ->  true
    ;   Progress = filling(Its)
    ->  (   Nesting > Its
        ->  remember(tables_in_a_cycle, yes)
        ;   remember(reads_itself(Call), yes)
        )
    ;   Inner is Nesting + 1,
        remember(progress(Call), filling(Inner)), filled(Call, Inner), remember(progress(Call), filled(Pass))
    ),
    recall(table(Call), Answers).

% An answer that is all blanks covers every other, so it ends the filling.
filled(Call, Nesting) :-
    recall(table(Call), Before),
    (   \+ \+ ( ( member(Answer, Before) ; answer_by_a_rule(Call, Nesting, Answer), added(Answer, Call) ),
                \+ ( member(Pattern, Answer), Pattern \== blank ) )
    ->  true
    ;   recall(reads_itself(Call), yes), recall(table(Call), After), After \== Before
    ->  filled(Call, Nesting)
    ;   true
    ).

answer_by_a_rule(call(F, Patterns), Nesting, Answer) :-
    all_terms(Patterns, [G|Parts]), newest_of(Patterns, 0, Newest),
    own_parts(F, Parts, Proper, _), blanks(Proper, Blanks, []),
    once(rules_for(F, Parts, Rules, _)),
    member(_-rule(Number, _, _), Rules),
    applied(Number, goal(G, F, Parts, _, trail(0, 0, []), Newest), 0, 0, Goals),
    counts_a_step(0),
    with_names_left_open(Goals, [], F, [G|Parts], Cautious),
    all_approximated(Cautious, Nesting),
    recall(abstraction, abstraction{depth: Depth}),
    all_cut_off(Blanks, Depth, Newest, Answer).

% Only the most general answers are kept. The oldest comes first, since an explanation shows that one, and
% it has needed the least subsumption.
added(Answer, Call) :-
    counts_a_step(0),
    recall(table(Call), Earlier),
    \+ ( member(General, Earlier), all_cover(General, Answer) ),
    findall(Other, ( member(Other, Earlier), \+ all_cover(Answer, Other) ), Others),
    append(Others, [Answer], Answers), remember(table(Call), Answers), remember(tables_have_grown, yes).

all_cover([], []).
all_cover([General|Generals], [Special|Specials]) :-
    (   ( General == blank ; General == Special )
    ->  true
    ;   General = node(F, Outer), Special = node(F, Inner), all_cover(Outer, Inner)
    ),
    all_cover(Generals, Specials).

% ---- New names

% A variable is made new only if nothing else has fixed it by then. But here the goal that would have may
% wait, or have its answer cut off, as L is in split(G, L, _), extend(G0, Entry, X, L). So the choice of a
% variable that the conclusion or another goal could give becomes `any`, and is passed over.
with_names_left_open([], _, _, _, []).
with_names_left_open([Goal|Later], Earlier, F, Conclusion, [Cautious|Others]) :-
    (   makes_a_name(Goal, Variable, Choosing), var(Variable),
        append(Earlier, [Goal|Later], Goals),
        \+ names_a_binder(Variable, F, Goals), may_be_given(Variable, Conclusion, Goals)
    ->  Cautious = Choosing
    ;   Cautious = Goal
    ),
    with_names_left_open(Later, [Goal|Earlier], F, Conclusion, Others).

makes_a_name(extend(G, Entry, X, Extended, fresh-Supply), X, extend(G, Entry, X, Extended, any-Supply)).
makes_a_name(fresh(X, Node, fresh-Supply), X, fresh(X, Node, any-Supply)).

% In a rule the kernel demands that such a name is new. In a helper only X^E says so, as fresh(X, []).
names_a_binder(Variable, F, Goals) :-
    member(open(_, _, Node, _, fresh), Goals), Node == Variable,
    ( form(judgement, F, _) ; member(fresh(Made, Avoided, _), Goals), Made == Variable, Avoided == [] ).

% An `extend` gives its other parts if it takes apart a context that is given.
may_be_given(Unknown, Conclusion, Goals) :-
    (   holds_unknown(Conclusion, Unknown)
    ;   member(Goal, Goals), may_give(Goal, Terms), holds_unknown(Terms, Unknown)
    ;   append(Before, [extend(G, Entry, Variable, Extended, _)|After], Goals),
        holds_unknown([G, Entry, Variable], Unknown), append(Before, After, Others),
        ( nonvar(Extended) ; may_be_given(Extended, Conclusion, Others) )
    ).

may_give(goal{parts: Parts}, Parts).
may_give(test(_, Parts), Parts).
may_give(binds(_, Variable, Entry), [Variable, Entry]).
may_give(open(Body, _, Node, Opened, _), [Body, Node, Opened]).
may_give(extend(_, _, _, Extended, _), [Extended]).

% ---- Patterns

all_patterns([], []).
all_patterns([Term|Terms], [Pattern|Patterns]) :- pattern_of(Term, Pattern), all_patterns(Terms, Patterns).

pattern_of(Term, Pattern) :-
    ground_value(Term, Value),
    (   nonvar(Value)
    ->  Pattern = known(Value)
    ;   var(Term)
    ->  Pattern = blank
    ;   Term = l(_, F, Parts)
    ->  all_patterns(Parts, Patterns), Pattern = node(F, Patterns)
    ;   Term = c(_, Parent, Number, Entry), all_patterns([Parent, Entry], [Outer, Last]),
        Pattern = entry(Outer, Number, Last)
    ).

% A variable that the goal does not have stands for any new one, so it is cut off too, as is a context.
all_cut_off([], _, _, []).
all_cut_off([Term|Terms], Depth, Newest, [Pattern|Patterns]) :-
    (   ( var(Term) ; Depth == 0 ; Term = c(_, _, _, _) )
    ->  Pattern = blank
    ;   Term = l(_, F, Parts)
    ->  Lower is Depth - 1, all_cut_off(Parts, Lower, Newest, Inner), Pattern = node(F, Inner)
    ;   newest_in([Term], Number), Number =< Newest
    ->  Pattern = known(Term)
    ;   Pattern = blank
    ),
    all_cut_off(Terms, Depth, Newest, Patterns).

all_terms([], []).
all_terms([Pattern|Patterns], [Term|Terms]) :- term_of(Pattern, Term), all_terms(Patterns, Terms).

term_of(blank, _).
term_of(known(Value), Term) :- lifted(Value, [], Term).
term_of(node(F, Patterns), l(_, F, Parts)) :- all_terms(Patterns, Parts).
term_of(entry(Outer, Number, Last), c(_, Parent, Number, Entry)) :- all_terms([Outer, Last], [Parent, Entry]).

% Each occurrence of an unknown, from left to right.
blanks([], Blanks, Blanks).
blanks([Term|Terms], Blanks, Rest) :-
    (   var(Term)
    ->  Blanks = [Term|Later]
    ;   Term = l(Value, _, Parts), var(Value)
    ->  blanks(Parts, Blanks, Later)
    ;   Blanks = Later
    ),
    blanks(Terms, Later, Rest).

newest_of([], Newest, Newest).
newest_of([Pattern|Patterns], Before, Newest) :-
    (   Pattern = known(Value)
    ->  newest_in([Value], Number), Next = Patterns
    ;   Pattern = node(_, Inner)
    ->  Number = 0, append(Inner, Patterns, Next)
    ;   Pattern = entry(Outer, Number, Last)
    ->  Next = [Outer, Last|Patterns]
    ;   Number = 0, Next = Patterns
    ),
    Higher is max(Before, Number), newest_of(Next, Higher, Newest).
