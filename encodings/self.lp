% Self restrictions and reflexive roles. Extends completion.lp.
%
% Input   elasp_self_right(A, R)    A ⊑ ∃R.Self; a reflexive role is Thing ⊑ ∃R.Self
%         elasp_self_left(R, B)     ∃R.Self ⊑ B
% Output  elasp_loop(X, R)          X ⊑ ∃R.Self

#defined elasp_self_right/2. #defined elasp_self_left/2. #defined elasp_chain/3. #defined elasp_individual/1.

elasp_loop(X, R) :- elasp_subsumer(X, A), elasp_self_right(A, R).
elasp_loop(X, S) :- elasp_loop(X, R), elasp_role_sub(R, S).
elasp_loop(X, T) :- elasp_loop(X, R), elasp_chain(R, S, T), elasp_loop(X, S).

% A link is a loop where both of its ends are the same individual.
elasp_self_tested(R) :- elasp_subrole(R, S), elasp_self_left(S, _).
elasp_leads_to(A, R, I) :- elasp_requires(A, R, Y), elasp_self_tested(R), elasp_subsumer(Y, I), elasp_individual(I).
elasp_loop(X, R) :- elasp_leads_to(A, R, I), elasp_subsumer(X, I), elasp_subsumer(X, A).

% A loop is a link, makes its context part of the role's range, and satisfies ∃R.Self.
elasp_step(X, R, X) :- elasp_loop(X, R).
elasp_requires(X, R, X) :- elasp_loop(X, R).
elasp_implies(X, C) :- elasp_loop(X, R), elasp_range(R, C).
elasp_implies(X, B) :- elasp_loop(X, R), elasp_self_left(R, B).

% It satisfies ∃R.A wherever its context is an A.
elasp_implies(X, B) :- elasp_loop(X, R), elasp_subsumer(X, A), elasp_triggers(A, R, B).

% Chains must know beforehand where links can end, and a loop may turn up at any context.
elasp_may_loop(R) :- elasp_self_right(_, R), elasp_chain(_, _, _).
elasp_may_loop(R) :- elasp_self_tested(R), elasp_chain(_, _, _).
elasp_may_loop(S) :- elasp_may_loop(R), elasp_role_sub(R, S).
elasp_may_loop(T) :- elasp_may_loop(R), elasp_chain(R, _, T).
elasp_enterable(X, R) :- elasp_root(X), elasp_may_loop(R).
elasp_enterable(X, R) :- elasp_some_right(_, _, X), elasp_may_loop(R).
