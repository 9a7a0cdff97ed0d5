% Nominals, the top role and inverse roles: the rules that depend on which contexts are individuals, or have an instance.
% Extends completion.lp.
%
% Input   elasp_individual(I)       I is an individual
%         elasp_top_role(U)         U relates everything to everything
%         elasp_inverse(R, S)       where R leads from one individual to another, S leads back
% Output  elasp_inhabited(X)        X has an instance in every model

#defined elasp_individual/1. #defined elasp_top_role/1. #defined elasp_chain/3. #defined elasp_key_part/3.
#defined elasp_inverse/2.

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

% Inverse roles. Unnamed elements are shared, so only a link between two individuals may be turned round.
elasp_inverts(R0, S) :- elasp_inverse(R, S), elasp_subrole(R0, R).
elasp_to_turn(A, S, J) :- elasp_inverts(R, S), elasp_requires(A, R, Y), elasp_subsumer(Y, J), elasp_individual(J).
elasp_turned(J, S, I) :- elasp_to_turn(A, S, J), elasp_subsumer(I, A), elasp_individual(I).

% A turned link is a link like any other.
elasp_enterable(I, S) :- elasp_inverse(_, S), elasp_individual(I), elasp_context(I).
elasp_requires(J, S, I) :- elasp_turned(J, S, I).
elasp_step(J, S, I) :- elasp_turned(J, S, I).
elasp_implies(I, C) :- elasp_turned(_, S, I), elasp_has_range(S, C).
