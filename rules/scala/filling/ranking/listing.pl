% Which of the answers are listed. They come in the order of their cost, and Broken has the criteria
% of criteria.pl that one breaks.
%
% Example: For List[Int] => Int, xs.sum is listed, and xs.reverse.sum, which says no more, is not.

:- module(listing, [outdone_by/2, listed/2]).
:- entry(outdone_by(+, -)).
:- entry(listed(+, -)).

%! outdone_by(+Answers, -Rivals) is det.
%  For each answer(Broken, Expression) from a library, the places of those beside which it is not
%  worth listing. A library has many ways to say the same at more length, or to lose something.
outdone_by(Answers, Rivals) :-
    findall(Broken-Calls, ( member(answer(Broken, E), Answers), written_calls(E, Calls) ), All),
    findall(Places,
            (   member(Answer, All),
                findall(N, ( placed(All, N, Other), outdoes(Other, Answer) ), Places)
            ),
            Rivals).

outdoes(Better-Fewer, Broken-Calls) :-
    (   loses(Broken), \+ loses(Better)
    ->  true
    ;   \+ ( loses(Better), \+ loses(Broken) ),
        once((   Fewer < Calls, \+ ( member(Criterion, Better), \+ member(Criterion, Broken) )
             ;   member(is_apt, Broken), \+ member(is_apt, Better), \+ needs_caution(Better)
             ))
    ).

written_calls(E, Count) :-
    findall(Call, ( subexpression(E, Call), Call = call(_, _, _, Result), Result \= implied(_) ),
            Calls),
    distinct(Calls, Distinct), length(Distinct, Count).

%! listed(+Answers, -Places) is det.
%  The places of those to list. Each is answer(Broken, drops_a_parameter | uses_its_parameters).
%  Answers that may throw or have effects come last. If one of them loses nothing, the answers that
%  drop a parameter are omitted, so that it is still seen.
listed(Answers, Places) :-
    findall(N,
            (   member(Caution, [without, with]), placed(Answers, N, answer(Broken, Use)),
                once(( needs_caution(Broken), Kind = with ; Kind = without )), Kind == Caution,
                \+ (   Use == drops_a_parameter, member(answer(Other, _), Answers),
                       needs_caution(Other), \+ loses(Other)
                   )
            ),
            Places).

placed(Items, N, Item) :- append(Earlier, [Item|_], Items), length(Earlier, N).

loses(Broken) :- once(( member(C, [keeps_its_parts, uses_each_input_once]), member(C, Broken) )).

needs_caution(Broken) :- once(( member(C, [has_no_effects, is_total]), member(C, Broken) )).
