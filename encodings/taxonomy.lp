% The class hierarchy and the individuals' most specific classes. Needs completion.lp.
%
% Input   elasp_class(A)            A is one of the user's classes
%         elasp_classify(X)         the place of the root X is wanted; every class above it is a root too
% Output  elasp_parent(X, A)        A is a most specific class strictly above the class X, or holding the individual X
%         elasp_equivalent(A, B)    two different classes are equivalent, or B is Thing

#defined elasp_class/1. #defined elasp_classify/1. #defined elasp_individual/1.

elasp_placed(X) :- elasp_classify(X), not elasp_empty(X).

elasp_placed_class(A) :- elasp_placed(A), elasp_class(A).
elasp_equivalent(A, B) :- elasp_subsumer(A, B), A != B, not not elasp_subsumer(B, A),
                          not not elasp_placed_class(A), not not elasp_class(B).
elasp_equivalent(A, Top) :- elasp_placed_class(A), elasp_top(Top), not not elasp_subsumer(Top, A).

% Most subsumers come from a class between them and X, and so cannot be parents. The others are candidates.
elasp_via_helper(A, B) :- elasp_implies(A, B), not not elasp_class(B), not elasp_class(A).
elasp_candidate(X, B) :- elasp_implies(X, B), not not elasp_placed(X), not not elasp_class(B).
elasp_candidate(X, B) :- elasp_equivalent(X, A), elasp_implies(A, B), not not elasp_class(B).
elasp_candidate(X, B) :- elasp_subsumer(X, A), elasp_via_helper(A, B), not not elasp_placed(X).
elasp_candidate(X, C) :- elasp_awaits(X, B, C), not not elasp_subsumer(X, B), not not elasp_class(C), not not elasp_placed(X).
elasp_candidate(X, B) :- elasp_candidate(X, A), elasp_equivalent(A, B), not not elasp_class(B).
elasp_above(X, A) :- elasp_candidate(X, A), X != A, not elasp_equivalent(X, A).

elasp_indirect(X, B) :- elasp_above(X, A), elasp_above(X, B), A != B, not not elasp_subsumer(A, B), not elasp_equivalent(A, B).
elasp_parent(X, A) :- elasp_above(X, A), not elasp_indirect(X, A).
