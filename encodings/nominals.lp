% Nominals and the top role: the rules that depend on which contexts are known to have an instance.
% Extends completion.lp.
%
% Input   elasp_individual(I)       I is an individual
%         elasp_top_role(U)         U relates everything to everything
% Output  elasp_inhabited(X)        X has an instance in every model

#defined elasp_individual/1. #defined elasp_top_role/1. #defined elasp_chain/3. #defined elasp_key_part/3.

elasp_inhabited(I) :- elasp_individual(I), elasp_context(I).
elasp_inhabited(Top) :- elasp_top(Top), elasp_context(Top).
elasp_inhabited_class(A) :- elasp_inhabited(X), elasp_subsumer(X, A).
elasp_inhabited(Y) :- elasp_inhabited_class(A), elasp_some_right(A, _, Y).

% If X ⊑ {i} has an instance, that instance is i.
elasp_implies(I, X) :- elasp_inhabited(X), elasp_subsumer(X, I), elasp_individual(I), I != X.

% The top role leads from everything to whatever exists.
elasp_everywhere(A, B) :- elasp_top_role(U), elasp_subrole(U, R), elasp_some_left(R, A, B).
elasp_implies(Top, B) :- elasp_everywhere(A, B), elasp_inhabited_class(A), elasp_top(Top).

% Where other roles or chains depend on the top role, its links are spelled out.
elasp_universal(U) :- elasp_top_role(U), elasp_role_sub(U, _).
elasp_universal(U) :- elasp_top_role(U), elasp_chain(U, _, _).
elasp_universal(U) :- elasp_top_role(U), elasp_chain(_, U, _).
elasp_universal(U) :- elasp_top_role(U), elasp_key_part(_, U, _).
elasp_step(Top, U, Y) :- elasp_universal(U), elasp_inhabited(Y), elasp_top(Top).
elasp_requires(Top, U, Y) :- elasp_universal(U), elasp_inhabited(Y), elasp_top(Top).
