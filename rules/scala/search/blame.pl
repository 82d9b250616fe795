% Why a conformance fails: the chain of goals down to one that no telling rule applies to.
%
% Example: Ref[Cat] <: Ref[Animal] fails by Arguments, at Animal <: Cat.

:- module(blame, [blamed/5]).

%! blamed(+G, +S, +T, +Seen, -Chain) is det.
%  Chain leads from S <: T through failing premises, none in Seen. Each link is failed(S, T, Rule),
%  and the rule of the last is `none`.
blamed(G, S, T, Seen, Chain) :-
    findall(Name-Goals, attempt(G, S, T, Name, Goals), Attempts),
    (   telling(Name),
        member(Name-Goals, Attempts),
        first_failing(Goals, A, B),
        \+ member(A-B, [S-T|Seen]),
        worth_following(Name, G, S, T, A, B)
    ->  blamed(G, A, B, [S-T|Seen], Rest), Chain = [failed(S, T, Name)|Rest]
    ;   Chain = [failed(S, T, none)]
    ).

first_failing([Goal|Goals], S, T) :-
    (   proved(Goal, _)
    ->  first_failing(Goals, S, T)
    ;   Goal = (_ |- S <: T)
    ).

telling(Name) :-
    (   decisive(Name)
    ;   member(Name, [
            'Arguments', 'Constructor', 'Prefix', 'Extends', 'Tuple', 'Refined-R', 'Self-R',
            'Lambda',
            'Bounds', 'Val', 'Def', 'Compiler-Def-As-Val',
            'Method', 'Polymorphic', 'By-Name', 'Repeated', 'Or-R',
            'Path-L', 'Upper', 'Lower', 'Refined-L', 'Self-L'
        ])
    ).

worth_following(Name, G, S, T, A, B) :-
    (   Name == 'Or-R'
    ->  class_type(B, C, _), derives(G, S, C)
    ;   Name == 'Path-L'
    ->  \+ is_path(T)
    ;   Name == 'Upper'
    ->  A \== any, class_type(T, _, _)
    ;   true
    ).
