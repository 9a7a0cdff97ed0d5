% Keys. Extends completion.lp, nominals.lp and data.lp.
%
% A key is read part by part, from one stage to the next.
%
% Input   elasp_key_start(C, Stage)         the key holds among the instances of C
%         elasp_key_part(Stage, P, Next)    its next part is the role or data property P
%         elasp_key_end(Stage)              it has no more parts
%         elasp_unnamed(I)                  keys do not apply to the individual I
% Output  elasp_implies(I, J)               now also where two named individuals agree on a key

#defined elasp_key_start/2. #defined elasp_key_part/3. #defined elasp_key_end/1. #defined elasp_unnamed/1.
#defined elasp_individual/1.

elasp_named(I) :- elasp_individual(I), not elasp_unnamed(I).
elasp_in_key(P) :- elasp_key_part(_, P, _).

% Only single data values and named individuals count.
elasp_states_key(A, P, (L, L, V)) :- elasp_in_key(P), elasp_has_value(A, P, (L, L, V)), L \ 2 = 0.
elasp_key_link(A, S, Y) :- elasp_in_key(S), elasp_subrole(R, S), elasp_requires(A, R, Y).
elasp_states_key(A, S, J) :- elasp_key_link(A, S, Y), elasp_subsumer(Y, J), elasp_named(J).
elasp_key_value(I, P, Value) :- elasp_states_key(A, P, Value), elasp_subsumer(I, A), elasp_named(I).

% Collecting each individual's values spares comparing every pair of individuals.
elasp_key_so_far(I, Stage, start) :- elasp_key_start(C, Stage), elasp_subsumer(I, C), elasp_named(I).
elasp_key_so_far(I, Next, (Earlier, Value)) :-
    elasp_key_so_far(I, Stage, Earlier), elasp_key_part(Stage, P, Next), elasp_key_value(I, P, Value).
elasp_identified(Stage, Values, I) :- elasp_key_so_far(I, Stage, Values), elasp_key_end(Stage).
elasp_implies(I, J) :- elasp_identified(Stage, Values, I), elasp_identified(Stage, Values, J), I != J.
