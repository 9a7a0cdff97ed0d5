% What is known of some contexts, and of all that they lead to. Needs completion.lp.
%
% Input   elasp_centre(X)                   the surroundings of the root X are wanted
% Output  elasp_known_of(X, A)              X ⊑ A, where X is a centre or lies on a path from one
%         elasp_link_from(X, S, Y)          such an X ⊑ ∃S.Y
%         elasp_told_link_from(X, S, Y)     the same, without the help of a chain

#defined elasp_centre/1.

elasp_around(X) :- elasp_centre(X).
elasp_around(Y) :- elasp_link_from(_, _, Y).

elasp_known_of(X, A) :- elasp_around(X), elasp_subsumer(X, A).

% Completion keeps a link with the node that states it. Here each context gets its own copy, under every super-role.
elasp_link_from(X, S, Y) :- elasp_known_of(X, A), elasp_requires(A, R, Y), elasp_subrole(R, S).
elasp_told_link_from(X, S, Y) :- elasp_known_of(X, A), elasp_some_right(A, R, Y), elasp_subrole(R, S).
