% The normal form: no successor is simulated by a sibling. Needs canonical_model.lp,
% and simulation.lp unless every successor is the element of a class.
%
% Output  elasp_normal_edge(X, R, Y)    (R, Y) is in SC(X) after normalising
%         elasp_redundant(X, R, Y)      the edge is removed

#defined elasp_other_edge/3. #defined elasp_class/1.

% Siblings are the successors of one element under one role. Whatever has a class's name simulates its element.
elasp_target(Y) :- elasp_edge(_, _, Y).
elasp_class_target(A) :- elasp_target(A), elasp_class(A).
elasp_simulates(Q, A) :- elasp_name(Q, A), Q != A, not not elasp_class_target(A), not not elasp_target(Q).

% The other siblings need the fixpoint.
elasp_has_other_edge(X, R) :- elasp_other_edge(X, R, _).
elasp_has_siblings(X, R) :- elasp_has_other_edge(X, R), #count { Y : elasp_edge(X, R, Y) } > 1.
elasp_ask(X, R, P) :- elasp_has_siblings(X, R), elasp_other_edge(X, R, P).

% Of two equisimilar siblings, the one that sorts first stays.
elasp_outranks(Q, P) :- elasp_simulates(Q, P), Q < P.
elasp_outranks(Q, P) :- elasp_simulates(Q, P), Q > P, not elasp_simulates(P, Q).

elasp_redundant(X, R, P) :- elasp_edge(X, R, Q), elasp_outranks(Q, P), not not elasp_edge(X, R, P).
elasp_normal_edge(X, R, Y) :- elasp_edge(X, R, Y), not elasp_redundant(X, R, Y).
