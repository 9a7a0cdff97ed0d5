% Where completion may have missed something, so that the caller can make up for it or say so.
%
% Output  elasp_unmet_range(T)      a chain leads under T to a filler that lacks one of T's ranges.
%                                   OWL 2 EL forbids such a range, and completion cannot add it.
%         elasp_conditional(X)      more may follow about X once it is assumed to have an instance

#defined elasp_chain_end/4. #defined elasp_inhabited/1. #defined elasp_inhabited_class/1.
#defined elasp_everywhere/2. #defined elasp_individual/1. #defined elasp_class/1.

elasp_unmet_range(T) :- elasp_chain_end(_, T, Z, C), not elasp_subsumer(Z, C).

elasp_says_more(X) :- elasp_within(X, _), elasp_class(X).
elasp_says_more(X) :- elasp_within(X, _), elasp_requires(X, _, _).

% If X had an instance, it would tell more about an individual, or trigger the top role.
elasp_within(X, I) :- elasp_subsumer(X, I), elasp_individual(I), X != I, not elasp_inhabited(X).
elasp_conditional(X) :- elasp_within(X, I), elasp_subsumer(X, A), A != X, not elasp_subsumer(I, A).
elasp_conditional(X) :- elasp_within(X, I), elasp_says_more(X), not elasp_subsumer(I, X).
elasp_conditional(X) :- elasp_everywhere(A, _), not elasp_inhabited_class(A), elasp_subsumer(X, A).

% The same goes for whatever needs such a context as a successor.
elasp_needs_conditional(A) :- elasp_some_right(A, _, Y), elasp_conditional(Y).
elasp_conditional(X) :- elasp_needs_conditional(A), elasp_subsumer(X, A).
