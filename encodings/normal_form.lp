% The normal form: no successor is simulated by a sibling. Needs simulation.lp.
%
% Output  elasp_normal_edge(X, R, Y)    (R, Y) is in SC(X) after normalising
%         elasp_redundant(X, R, Y)      the edge is removed

% Siblings are the successors of one element under one role.
elasp_ask(X, R, P) :- elasp_other_edge(X, R, P).

% Of two equisimilar siblings, the one that sorts first stays.
elasp_outranks(Q, P) :- elasp_simulates(Q, P), Q < P.
elasp_outranks(Q, P) :- elasp_simulates(Q, P), Q > P, not elasp_simulates(P, Q).

elasp_redundant(X, R, P) :- elasp_edge(X, R, Q), elasp_outranks(Q, P), not not elasp_edge(X, R, P).
elasp_normal_edge(X, R, Y) :- elasp_edge(X, R, Y), not elasp_redundant(X, R, Y).
