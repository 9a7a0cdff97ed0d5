% Data values and data ranges. Extends completion.lp.
%
% All values lie on one line, where each that is in use has an even rank, and each gap between two an odd one.
% A region (Low, High, Level) holds the values from rank Low to High whose datatype is at most that general.
% Level 0 is that of the integers. A negative rank is an arbitrary value, of which nothing is known.
%
% Input   elasp_region(N, Low, High, Level)     the region of the node N
%         elasp_data_right(N, P)                N ⊑ ∃P.(N's region)
%         elasp_data_left(P, N)                 ∃P.(N's region) ⊑ N
%         elasp_data_range(P, N)                every value of P is in N's region
%         elasp_functional(P)                   nothing has two values of P
%         elasp_point(Rank, Level)              the level of a single value
%         elasp_round_up(Low, Rank), elasp_round_down(High, Rank)     the nearest integer inside a bound
% Output  elasp_has_value(A, P, Region)         A ⊑ ∃P.Region, for the A that states it and not for those below

#defined elasp_region/4. #defined elasp_data_right/2. #defined elasp_data_left/2. #defined elasp_data_range/2.
#defined elasp_functional/1. #defined elasp_point/2. #defined elasp_round_up/2. #defined elasp_round_down/2.

elasp_has_data_rules.

% A value of a property is one of its super-properties too, and lies in all their ranges.
elasp_has_value(N, P, (L, H, V)) :- elasp_data_right(N, P), elasp_region(N, L, H, V).
elasp_has_value(A, Q, R) :- elasp_has_value(A, P, R), elasp_role_sub(P, Q).
elasp_limited(P, (L, H, V)) :- elasp_subrole(P, Q), elasp_data_range(Q, N), elasp_region(N, L, H, V).
elasp_also_in(A, P, R, S) :- elasp_has_value(A, P, R), elasp_limited(P, S).

% All that a context has under one functional property is the same value.
elasp_under_functional(P, F) :- elasp_subrole(P, F), elasp_functional(F).
elasp_states_single(A, F, P, R) :- elasp_has_value(A, P, R), elasp_under_functional(P, F).
elasp_single(X, F, P, R) :- elasp_states_single(A, F, P, R), elasp_subsumer(X, A).
elasp_also_in(X, P, R, S) :- elasp_single(X, F, P, R), elasp_single(X, F, F, S), R != S.

% A value in two regions is in what they share.
elasp_has_value(A, P, Shared) :- elasp_also_in(A, P, R, S), elasp_shared(R, S, Shared).
elasp_implies(A, Bottom) :- elasp_also_in(A, _, R, S), elasp_apart(R, S), elasp_bottom(Bottom).

% That is the greater of the lower bounds, the lesser of the upper ones, and the lesser level.
elasp_meeting(R, S) :- elasp_also_in(_, _, R, S).
elasp_overlap((L, H, V), (M, I, W), (L + M + |L - M|) / 2, (H + I - |H - I|) / 2, (V + W - |V - W|) / 2) :-
    elasp_meeting((L, H, V), (M, I, W)), L > 0, M > 0.
elasp_overlap(R, S, M, I, 0) :- elasp_overlap(R, S, L, H, 0), L <= H, elasp_round_up(L, M), elasp_round_down(H, I).
elasp_shared(R, S, (L, L, Own)) :- elasp_overlap(R, S, L, L, V), elasp_point(L, Own), Own <= V.
elasp_shared(R, S, (L, H, V)) :- elasp_overlap(R, S, L, H, V), V > 0, L + 1 - L \ 2 <= H.
elasp_shared(R, S, (L, H, 0)) :- elasp_overlap(R, S, L, H, 0), elasp_round_up(L, L), elasp_round_down(H, H), L <= H.
elasp_apart(R, S) :- elasp_overlap(R, S, L, H, _), L > H.
elasp_apart(R, S) :- elasp_overlap(R, S, L, L, V), elasp_point(L, Own), Own > V.

% An arbitrary value fits anywhere, but differs from other arbitrary ones.
elasp_shared((L, H, V), (M, I, W), (M, I, W)) :- elasp_meeting((L, H, V), (M, I, W)), L > 0, M < 0.
elasp_apart((L, H, V), (M, I, W)) :- elasp_meeting((L, H, V), (M, I, W)), L < 0, M < 0.

% A value in one region is in every region that contains it. A single value is looked up, as there may be very many.
elasp_tests(P, (L, H, V), N) :- elasp_data_left(P, N), elasp_region(N, L, H, V).
elasp_tests_many(P, L, H, V, N) :- elasp_tests(P, (L, H, V), N), L + 1 - L \ 2 <= H.
elasp_implies(A, N) :- elasp_has_value(A, P, R), elasp_tests(P, R, N).
elasp_implies(A, N) :- elasp_has_value(A, P, (L, H, V)), elasp_tests_many(P, M, I, W, N), M <= L, H <= I, V <= W.
