% Role chains and transitivity. Extends completion.lp.
%
% Input   elasp_chain(R, S, T)      R ∘ S ⊑ T; a transitive role is elasp_chain(T, T, T)
%         elasp_individual(I)       I is an individual
% Output  elasp_requires(A, T, Z)   now also along chains
%         elasp_chain_end(A, T, Z, C)   A ⊑ ∃T.Z, perhaps by a chain, and T's range C should hold of Z

#defined elasp_chain/3. #defined elasp_individual/1.

elasp_transitive(T) :- elasp_chain(T, T, T).
elasp_proper_chain(R, S, T) :- elasp_chain(R, S, T), R != S.
elasp_proper_chain(R, R, T) :- elasp_chain(R, R, T), R != T.

% The links of a filler, under the roles with which a chain can go on.
elasp_goes_on(S0, S) :- elasp_chain(_, S, _), elasp_subrole(S0, S).
elasp_offers(B, S, Z) :- elasp_requires(B, S0, Z), elasp_goes_on(S0, S).
elasp_enterable(Z, T) :- elasp_enterable(Z, S0), elasp_ends(S0, T).
elasp_ends(S0, T) :- elasp_chain(_, S, T), elasp_subrole(S0, S).
elasp_opens(R0) :- elasp_chain(R, _, _), elasp_subrole(R0, R).
elasp_midpoint(Y) :- elasp_enterable(Y, R), elasp_opens(R).
elasp_link(Y, S, Z) :- elasp_subsumer(Y, B), elasp_offers(B, S, Z), not not elasp_midpoint(Y).

% A link that starts a chain waits at its end for the second link.
elasp_starts(R0, S, T) :- elasp_proper_chain(R, S, T), elasp_subrole(R0, R).
elasp_begun(Y, S, A, T) :- elasp_requires(A, R, Y), elasp_starts(R, S, T).
elasp_step(A, T, Z) :- elasp_begun(Y, S, A, T), elasp_link(Y, S, Z).
elasp_requires(A, T, Z) :- elasp_step(A, T, Z).

% A transitive path is one step and then a path. Joining two paths would find each many times over.
elasp_under_transitive(R, T) :- elasp_subrole(R, T), elasp_transitive(T).
elasp_stepped(Y, T, A) :- elasp_under_transitive(R, T), elasp_some_right(A, R, Y).
elasp_stepped(Y, T, A) :- elasp_step(A, R, Y), elasp_under_transitive(R, T).
elasp_requires(A, T, Z) :- elasp_stepped(Y, T, A), elasp_link(Y, T, Z).

% A chain's end gets the ranges of the chain's role if it is an individual and the chain really exists.
elasp_chain_range(T, C) :- elasp_proper_chain(_, _, T), elasp_has_range(T, C).
elasp_chain_end(A, T, Z, C) :- elasp_step(A, T, Z), elasp_chain_range(T, C).
elasp_implies(Z, C) :- elasp_chain_end(A, _, Z, C), not not elasp_individual(A), not not elasp_individual(Z).
