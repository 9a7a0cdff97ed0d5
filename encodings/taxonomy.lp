% The class hierarchy. Needs completion.lp, with every class a root.
%
% Input   elasp_class(A)            A is one of the user's classes
%         elasp_build_taxonomy      the hierarchy is wanted
%         elasp_crowded(X)          X may have very many parents; this changes only the speed
%         elasp_two_told(X, P, Q)   two told parents of X, or one twice; this too changes only the speed
% Output  elasp_parent(X, A)        A is a most specific class strictly above the satisfiable class X
%         elasp_equivalent(A, B)    two different satisfiable classes are equivalent, or B is Thing

#defined elasp_class/1. #defined elasp_build_taxonomy/0. #defined elasp_crowded/1. #defined elasp_two_told/3.

elasp_placed(A) :- elasp_build_taxonomy, elasp_class(A), not elasp_empty(A).

% Most subsumers of X come from a class between them and X, and so cannot be parents.
% That leaves the told parents strictly above X, and what X gains beyond them.
elasp_told(X, P) :- elasp_sub(X, P), not not elasp_placed(X), not not elasp_placed(P), not elasp_subsumer(P, X).

% X gains the classes that it implies in other ways, or that a helper above it implies.
elasp_implies_class(A, B) :- elasp_implies(A, B), not not elasp_placed(B), not elasp_told(A, B).
elasp_via_helper(A, B) :- elasp_implies_class(A, B), not elasp_class(A).
elasp_gained(X, B) :- elasp_implies_class(X, B), not not elasp_placed(X).
elasp_gained(X, B) :- elasp_via_helper(A, B), elasp_subsumer(X, A), not not elasp_placed(X).

% It also gains what conjunctions conclude. Nearly all of that is inherited, which two told parents mostly show.
% The grounder takes an atom with more arguments for the rarer one. Repeating C makes it start the join there.
elasp_concluded(C, C, C) :- elasp_conjunction(_, _, C), not not elasp_placed(C).
elasp_gained(X, C) :- elasp_concluded(C, C, C), elasp_subsumer(X, C), X != C,
                      elasp_two_told(X, P, Q), not elasp_subsumer(P, C), not elasp_subsumer(Q, C).

% Where no two are given, or one of them is not strictly above X, nothing is sifted out.
elasp_sifted(X) :- elasp_two_told(X, P, Q), not not elasp_told(X, P), not not elasp_told(X, Q).
elasp_unsifted(X) :- elasp_placed(X), not elasp_sifted(X).
elasp_gained(X, C) :- elasp_unsifted(X), elasp_subsumer(X, C), not not elasp_concluded(C, C, C).

% What is gained is a step, unless a told parent already has it.
elasp_inherited(X, C) :- elasp_gained(X, C), elasp_told(X, P), not not elasp_subsumer(P, C).
elasp_step_up(X, C) :- elasp_gained(X, C), not elasp_inherited(X, C), not not elasp_placed(X).

% A class has equivalents only if one of its steps leads back to it.
elasp_on_cycle(X) :- elasp_step_up(X, B), X != B, not not elasp_subsumer(B, X).
elasp_equivalent(A, B) :- elasp_on_cycle(A), elasp_subsumer(A, B), A != B, not not elasp_subsumer(B, A), not not elasp_class(B).
elasp_equivalent(A, Top) :- elasp_top(Top), elasp_subsumer(Top, A), not not elasp_placed(A).

% Told parents and the other steps lead strictly up. Equivalent classes share them, and are parents together.
elasp_above(X, P) :- elasp_told(X, P).
elasp_above(X, A) :- elasp_step_up(X, A), X != A, not elasp_equivalent(X, A).
elasp_above(X, B) :- elasp_equivalent(X, A), elasp_above(A, B).
elasp_above(X, B) :- elasp_equivalent(A, B), elasp_above(X, A), not not elasp_class(B).

% What is above another step is no parent. A few steps are compared in pairs, and very many through their subsumers.
elasp_indirect(X, B) :- elasp_above(X, A), not elasp_crowded(X), elasp_above(X, B), A != B,
                        not not elasp_subsumer(A, B), not elasp_equivalent(A, B).
elasp_above_crowded(X, A) :- elasp_crowded(X), elasp_above(X, A).
elasp_indirect(X, B) :- elasp_above_crowded(X, A), elasp_subsumer(A, B), A != B, not elasp_equivalent(A, B).
elasp_parent(X, A) :- elasp_above(X, A), not elasp_indirect(X, A).
