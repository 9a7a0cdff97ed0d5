% Why not: the axioms to add so that a conclusion follows. Needs completion.lp and switches.lp.
%
% A repair switches the user's axioms off until a conclusion fails. This is the reverse, called abduction:
% axioms that nobody has written are switched on until it holds.
%
% Input   elasp_addition(N, X, A)       axiom N may be added; it says that the root X ⊑ A
%         elasp_connects(N)             it joins a name that the left side has to something that the right side needs
%         elasp_alone(N)                it is tried only on its own
%         elasp_restates(N)             it is the question itself
%         elasp_sought(X, A)            the conclusion: the root X ⊑ A
% Output  elasp_picked(N)               in an optimal answer set, one of the best sets of additions
%
% Every cost below can only grow with the set, so an optimal set has no axiom to spare.
% The caller forbids each set that is found, with its supersets, and asks for the next optimum.

#defined elasp_addition/3. #defined elasp_connects/1. #defined elasp_alone/1. #defined elasp_restates/1.
#defined elasp_sought/2. #defined elasp_class/1. #defined elasp_individual/1.

% Guess. Completion then runs on the user's axioms and the picked ones.
{ elasp_picked(N) } :- elasp_addition(N, _, _).
elasp_off(N) :- elasp_addition(N, _, _), not elasp_picked(N).

elasp_picked_several :- elasp_alone(_), 2 { elasp_picked(N) : elasp_addition(N, _, _) }.
:- elasp_picked_several, elasp_picked(N), elasp_alone(N).

% Check. The conclusion must follow, but not from a contradiction, from which everything does.
:- elasp_sought(X, A), not elasp_subsumer(X, A).
:- elasp_sought(_, _), elasp_empty(X), elasp_individual(X).

% Prefer, in this order. Adding the question is the last resort.
#minimize { 1@4 : elasp_picked(N), elasp_restates(N) }.

% Sets that only connect come before the others.
#minimize { 1@3 : elasp_picked(N), elasp_addition(N, _, _), not elasp_connects(N) }.

% A weaker claim has fewer consequences. Among those that count are the additions themselves,
% so a set costs strictly less than one that implies it and says more.
elasp_spoken_of(X) :- elasp_addition(_, X, _).
elasp_consequence(X, A) :- elasp_addition(_, X, A), elasp_subsumer(X, A).
elasp_consequence(X, A) :- elasp_spoken_of(X), elasp_subsumer(X, A), elasp_class(A).
#minimize { 1@2, X, A : elasp_consequence(X, A) }.

% Of two sets that say the same, the shorter is better.
#minimize { 1@1, N : elasp_picked(N), elasp_addition(N, _, _) }.
