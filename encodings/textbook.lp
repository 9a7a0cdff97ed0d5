% Completion as a course teaches it, with every inference kept. It stands alone, and is far too slow for real ontologies.
%
% Input   elasp_top(T), elasp_bottom(B)
%         elasp_basic(X)                        X is a concept name, an individual or Thing
%         elasp_axiom(N, sub(C, D))             axiom N is C ⊑ D
%         elasp_axiom(N, both(C1, C2, D))                  C1 ⊓ C2 ⊑ D
%         elasp_axiom(N, right(C, R, D))                   C ⊑ ∃R.D
%         elasp_axiom(N, left(R, C, D))                    ∃R.C ⊑ D
%         elasp_axiom(N, role(R, S))                       R ⊑ S
%         elasp_axiom(N, chain(R, S, T))                   R ∘ S ⊑ T
% Output  elasp_in(s(X, C))                     C is in S(X)
%         elasp_in(s(X, R, Y))                  Y is in S(X, R)
%         elasp_by(Conclusion, Rule, N, Premise, OtherPremise)      `none` where there is no axiom or premise

#defined elasp_basic/1. #defined elasp_axiom/2.

elasp_in(Conclusion) :- elasp_by(Conclusion, _, _, _, _).

% S(X) starts out as {X, Thing}.
elasp_in(s(X, X)) :- elasp_basic(X).
elasp_in(s(X, Top)) :- elasp_basic(X), elasp_top(Top).

elasp_by(s(X, D), cr1, N, s(X, C), none) :- elasp_in(s(X, C)), elasp_axiom(N, sub(C, D)).
elasp_by(s(X, D), cr2, N, s(X, C1), s(X, C2)) :- elasp_in(s(X, C1)), elasp_in(s(X, C2)), elasp_axiom(N, both(C1, C2, D)).
elasp_by(s(X, R, D), cr3, N, s(X, C), none) :- elasp_in(s(X, C)), elasp_axiom(N, right(C, R, D)).
elasp_by(s(X, D), cr4, N, s(X, R, Y), s(Y, C)) :- elasp_in(s(X, R, Y)), elasp_in(s(Y, C)), elasp_axiom(N, left(R, C, D)).

% Nothing, sub-roles and chains.
elasp_by(s(X, B), nothing, none, s(X, R, Y), s(Y, B)) :- elasp_in(s(X, R, Y)), elasp_in(s(Y, B)), elasp_bottom(B).
elasp_by(s(X, S, Y), role, N, s(X, R, Y), none) :- elasp_in(s(X, R, Y)), elasp_axiom(N, role(R, S)).
elasp_by(s(X, T, Z), chain, N, s(X, R, Y), s(Y, S, Z)) :- elasp_in(s(X, R, Y)), elasp_in(s(Y, S, Z)), elasp_axiom(N, chain(R, S, T)).
