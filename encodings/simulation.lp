% Simulation between elements of the canonical model. Needs canonical_model.lp.
%
% Input   elasp_compare(P, Q)       does Q simulate P?
%         elasp_ask(X, R, P)        which R-successors of X simulate the successor P?
%         elasp_witness(P, D, A)    optional, for speed: a path of D edges leads from P to an element named A
% Output  elasp_simulates(Q, P)     Q simulates P; decided where it was asked
%
% Simulation over all pairs is quadratic, so only the pairs that a question reaches are compared. The element
% of a class needs no fixpoint at all: it is simulated by exactly the elements that have its name.

#defined elasp_witness/3. #defined elasp_class/1. #defined elasp_chain/3.

elasp_target(Y) :- elasp_edge(_, _, Y).
elasp_other_target(P) :- elasp_target(P), not elasp_class(P).

% Whatever simulates P has P's witness too. Looking that up spares most pairs of a large family.
elasp_has_witness(P) :- elasp_witness(P, _, _).
elasp_key(P, (D, A)) :- elasp_other_target(P), elasp_witness(P, D, A).
elasp_key(P, any) :- elasp_other_target(P), not elasp_has_witness(P).
elasp_sought(A, 0..D) :- elasp_key(_, (D, A)).
elasp_fits_key(Q, (0, A)) :- elasp_name(Q, A), elasp_sought(A, 0), not not elasp_target(Q).
elasp_passes_key(Y, (D + 1, A)) :- elasp_fits_key(Y, (D, A)), not not elasp_sought(A, D + 1).
elasp_fits_key(Q, Key) :- elasp_passes_key(Y, Key), elasp_edge(Q, _, Y), not not elasp_target(Q).
elasp_fits_key(Q, any) :- elasp_target(Q), elasp_key(_, any).

% Chains make an element the sibling of its own successors. If all paths from one end, it is too short to simulate it.
elasp_chain_edge(P, Q) :- elasp_chain(_, _, R), elasp_other_edge(P, R, Q), not not elasp_other_target(P).
elasp_below_chain(Q) :- elasp_chain_edge(_, Q).
elasp_below_chain(Y) :- elasp_below_chain(X), elasp_edge(X, _, Y).
elasp_finite(X) :- elasp_below_chain(X), elasp_finite(Y) : elasp_edge(X, _, Y).
elasp_too_short(Q, P) :- elasp_chain_edge(P, Q), not not elasp_finite(Q).

% Comparing a pair asks, for each successor that only the first has, which successors of the second simulate it.
elasp_other_edge(X, R, P) :- elasp_edge(X, R, P), elasp_other_target(P).
elasp_depends(P, Q, R, Y) :- elasp_names_fit(P, Q), elasp_other_edge(P, R, Y), not elasp_edge(Q, R, Y).
elasp_ask(Q, R, Y) :- elasp_depends(_, Q, R, Y).
elasp_ask_by_key(X, R, Key, P) :- elasp_ask(X, R, P), elasp_key(P, Key).
elasp_asked(X, R) :- elasp_ask(X, R, _).
elasp_asked_edge(X, R, Q) :- elasp_asked(X, R), elasp_edge(X, R, Q).
elasp_edge_by_key(X, R, Key, Q) :- elasp_asked_edge(X, R, Q), elasp_fits_key(Q, Key).
elasp_compare(P, Q) :- elasp_ask_by_key(X, R, Key, P), elasp_edge_by_key(X, R, Key, Q), P != Q.
elasp_lacks(X, R, Key, P) :- elasp_ask_by_key(X, R, Key, P), not elasp_edge(X, R, P).
elasp_option(X, R, P, Q) :- elasp_lacks(X, R, Key, P), elasp_edge_by_key(X, R, Key, Q).

% Q has every name of P, and is not ruled out already.
elasp_names_fit(P, Q) :- elasp_compare(P, Q), not elasp_too_short(Q, P), elasp_name(Q, A) : elasp_name(P, A).

% The greatest simulation is what remains after the least fixpoint of failures.
elasp_fails(P, Q) :- elasp_compare(P, Q), not elasp_names_fit(P, Q).
elasp_wants(Q, R, A) :- elasp_names_fit(P, Q), elasp_edge(P, R, A), not not elasp_class(A).
elasp_has(Q, R, A) :- elasp_wants(Q, R, A), elasp_edge(Q, R, Y), not not elasp_name(Y, A).
elasp_fails(P, Q) :- elasp_names_fit(P, Q), elasp_edge(P, R, A), not not elasp_class(A), not elasp_has(Q, R, A).
elasp_unanswered(X, R, P) :- elasp_ask(X, R, P), not elasp_edge(X, R, P), elasp_fails(P, Q) : elasp_option(X, R, P, Q).
elasp_fails(P, Q) :- elasp_depends(P, Q, R, Y), elasp_unanswered(Q, R, Y).

elasp_simulates(Q, P) :- elasp_names_fit(P, Q), not elasp_fails(P, Q).
