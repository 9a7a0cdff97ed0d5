% The class hierarchy. Needs completion.lp, with every class a root.
%
% Input   elasp_class(A)            A is one of the user's classes
%         elasp_build_taxonomy      the hierarchy is wanted
%         elasp_crowded(X)          X may have very many parents; this changes only the speed
% Output  elasp_parent(X, A)        A is a most specific class strictly above the satisfiable class X
%         elasp_equivalent(A, B)    two different satisfiable classes are equivalent, or B is Thing

#defined elasp_class/1. #defined elasp_build_taxonomy/0. #defined elasp_crowded/1.

elasp_placed(A) :- elasp_build_taxonomy, elasp_class(A), not elasp_empty(A).

% Most subsumers of X come from a class between them and X, and so cannot be parents. The others are steps.
% The told parents strictly above X are steps.
elasp_told(X, P) :- elasp_sub(X, P), not not elasp_placed(X), not not elasp_placed(P), not elasp_subsumer(P, X).
elasp_step_up(X, P) :- elasp_told(X, P).

% X also gains the classes that it implies in other ways, or that a helper above it implies.
elasp_implies_class(A, B) :- elasp_implies(A, B), not not elasp_placed(B), not elasp_told(A, B).
elasp_via_helper(A, B) :- elasp_implies_class(A, B), not elasp_class(A).
elasp_gained(X, B) :- elasp_implies_class(X, B), not not elasp_placed(X).
elasp_gained(X, B) :- elasp_via_helper(A, B), elasp_subsumer(X, A), not not elasp_placed(X).

% And it gains what conjunctions conclude. Nearly all of that is inherited, so only what some told parent lacks is kept.
elasp_has_told(X) :- elasp_told(X, _).
elasp_held_against(X, P) :- elasp_told(X, P).
elasp_held_against(X, none) :- elasp_placed(X), not elasp_has_told(X).
elasp_concluded(C) :- elasp_conjunction(_, _, C), not not elasp_placed(C).
elasp_gained(X, C) :- elasp_concluded(C), elasp_subsumer(X, C), X != C,
                      elasp_held_against(X, P), not elasp_subsumer(P, C).

% What is gained is a step, unless a told parent already has it.
elasp_inherited(X, C) :- elasp_gained(X, C), elasp_told(X, P), not not elasp_subsumer(P, C).
elasp_step_up(X, C) :- elasp_gained(X, C), not elasp_inherited(X, C).

% A class has equivalents only if one of its steps leads back to it.
elasp_on_cycle(X) :- elasp_step_up(X, B), X != B, not not elasp_subsumer(B, X).
elasp_equivalent(A, B) :- elasp_on_cycle(A), elasp_subsumer(A, B), A != B, not not elasp_subsumer(B, A), not not elasp_class(B).
elasp_equivalent(A, Top) :- elasp_top(Top), elasp_subsumer(Top, A), not not elasp_placed(A).

% Equivalent classes share their steps, and are parents together.
elasp_above(X, A) :- elasp_step_up(X, A), X != A, not elasp_equivalent(X, A).
elasp_above(X, B) :- elasp_equivalent(X, A), elasp_step_up(A, B), X != B, not elasp_equivalent(X, B).
elasp_above(X, B) :- elasp_equivalent(A, B), elasp_above(X, A), not not elasp_class(B).

% What is above another step is no parent. A few steps are compared in pairs, and very many through their subsumers.
elasp_indirect(X, B) :- elasp_above(X, A), not elasp_crowded(X), elasp_above(X, B), A != B,
                        not not elasp_subsumer(A, B), not elasp_equivalent(A, B).
elasp_above_crowded(X, A) :- elasp_crowded(X), elasp_above(X, A).
elasp_indirect(X, B) :- elasp_above_crowded(X, A), elasp_subsumer(A, B), A != B, not elasp_equivalent(A, B).
elasp_parent(X, A) :- elasp_above(X, A), not elasp_indirect(X, A).
