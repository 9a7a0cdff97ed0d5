% Where completion may have missed something, so that the caller can make up for it or say so.
%
% Input   elasp_unsure_range(T, S, C)   a chain that was left out leads under T to S-fillers, and C is T's range
% Output  elasp_unturned(R)         an R-link has an unnamed end, so it was not turned round for R's inverse
%         elasp_unmet_range(T)      a chain leads under T to a filler that lacks one of T's ranges.
%                                   OWL 2 EL forbids such a range, and completion cannot add it.
%         elasp_conditional(X)      more may follow about X once it is assumed to have an instance
%         elasp_needs_cases(P)      more may follow from a split into cases on a value of the data property P

#defined elasp_chain_end/4. #defined elasp_inhabited/1. #defined elasp_inhabited_class/1.
#defined elasp_everywhere/2. #defined elasp_individual/1. #defined elasp_class/1. #defined elasp_universal/1.
#defined elasp_has_value/3. #defined elasp_tests/3. #defined elasp_under_functional/2. #defined elasp_round_up/2.
#defined elasp_inverts/2. #defined elasp_in_key/1. #defined elasp_unsure_range/3. #defined elasp_loop/2.

elasp_unmet_range(T) :- elasp_chain_end(_, T, Z, C), not elasp_subsumer(Z, C).
elasp_unmet_range(T) :- elasp_unsure_range(T, S, C), elasp_enterable_under(Z, S), not elasp_subsumer(Z, C).
elasp_unmet_range(T) :- elasp_unsure_range(T, S, C), elasp_loop(Z, S), not elasp_subsumer(Z, C).

elasp_names_one(Y) :- elasp_inverts(_, _), elasp_subsumer(Y, I), elasp_individual(I).
elasp_unturned(R) :- elasp_inverts(R, _), elasp_requires(_, R, Y), not elasp_names_one(Y).
elasp_unturned(R) :- elasp_inverts(R, _), elasp_requires(A, R, _), elasp_subsumer(X, A), not elasp_names_one(X).

elasp_says_more(X) :- elasp_within(X, _), elasp_class(X).
elasp_says_more(X) :- elasp_within(X, _), elasp_requires(X, _, _).

% If X had an instance, it would tell more about an individual, or trigger the top role.
elasp_within(X, I) :- elasp_subsumer(X, I), elasp_individual(I), X != I, not elasp_inhabited(X).
elasp_conditional(X) :- elasp_within(X, I), elasp_subsumer(X, A), A != X, not elasp_subsumer(I, A).
elasp_conditional(X) :- elasp_within(X, I), elasp_says_more(X), not elasp_subsumer(I, X).
elasp_conditional(X) :- elasp_everywhere(A, _), not elasp_inhabited_class(A), elasp_subsumer(X, A).
elasp_conditional(X) :- elasp_universal(_), elasp_context(X), not elasp_inhabited(X).

% The same goes for whatever needs such a context as a successor.
elasp_needs_conditional(A) :- elasp_some_right(A, _, Y), elasp_conditional(Y).
elasp_conditional(X) :- elasp_needs_conditional(A), elasp_subsumer(X, A).

% A value is known only to lie in a region. Several tested regions that each hold a piece of it may cover it together.
elasp_vague(P, (L, H, V)) :- elasp_has_value(A, P, (L, H, V)), L + 1 - L \ 2 <= H, L > 0, elasp_subsumer(_, A).
elasp_shares_values(P, Q) :- elasp_vague(P, _), elasp_subrole(P, Q).
elasp_shares_values(P, Q) :- elasp_shares_values(P, R), elasp_under_functional(R, F), elasp_under_functional(S, F),
                             elasp_subrole(S, Q).
elasp_beside(P, R, T) :- elasp_vague(P, R), elasp_shares_values(P, Q), elasp_tests(Q, T, _).
elasp_piece(P, (L, H, V), M, I) :- elasp_beside(P, (L, H, V), (M, I, W)), V <= W, L < M.
elasp_piece(P, (L, H, V), M, I) :- elasp_beside(P, (L, H, V), (M, I, W)), V <= W, I < H.
elasp_piece(P, R, M, M) :- elasp_beside(P, R, (M, M, _)), M \ 2 = 0.
elasp_covered_below(P, (L, H, V), L) :- elasp_vague(P, (L, H, V)).
elasp_covered_below(P, R, I + 1) :- elasp_covered_below(P, R, X), elasp_piece(P, R, M, I), M <= X, X <= I.
elasp_covered_below(P, (L, H, 0), Y) :- elasp_covered_below(P, (L, H, 0), X), elasp_round_up(X, Y).
elasp_needs_cases(P) :- elasp_covered_below(P, (_, H, _), X), X > H.

% Among finitely many values, some keys must be equal; and an arbitrary value may have to be a given one.
elasp_needs_cases(P) :- elasp_vague(P, (L, H, 0)), L \ 2 = 0, H \ 2 = 0, elasp_shares_values(P, Q), elasp_in_key(Q).
elasp_needs_cases(P) :- elasp_has_value(_, P, (M, _, _)), M < 0, elasp_has_value(_, P, (L, L, _)), L > 0, L \ 2 = 0.
