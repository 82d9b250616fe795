% What has no meaning, such as a formula of an Ott file with an unknown hom. It is never taken to
% hold, and a search that meets it has a doubt.
%
% Example: A rule with the premise `is_value v` fails there, and the bridge is told its name.

:- module(gaps, [has_no_meaning/2, gaps_met/1]).

%! has_no_meaning(+Names, -Values) is failure.
%  A rule needs the meanings of these, for those values or for a condition.
has_no_meaning(Names, Values) :-
    gaps_met(Before), Count is Before + 1, note(gaps, Count),
    doubt(meaning), told(Names), Values = Names, fail.

told(Names) :-
    (   noted(told(Names), yes)
    ->  true
    ;   note(told(Names), yes), given(gaps(Names), _)
    ).

%! gaps_met(?Count) is semidet.
%  How often this run has met one. A negation holds only if that has not changed meanwhile.
gaps_met(Count) :-
    noted(gaps, Noted),
    (   Noted == []
    ->  Count = 0
    ;   Count = Noted
    ).
