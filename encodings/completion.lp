% Completion: everything that each context is subsumed by. Needs roles.lp.
%
% A node is a class, an individual or a helper that stands for a complex concept. An individual a is
% read as the class {a}, so that r(a, b) is the axiom {a} ⊑ ∃r.{b}.
%
% Input   elasp_top(T), elasp_bottom(B)     the nodes for Thing and Nothing
%         elasp_root(X)                     the subsumers of X are wanted
%         elasp_sub(A, B)                   A ⊑ B
%         elasp_conjunction(A, B, C)        A ⊓ B ⊑ C; fastest where A is the rarer operand
%         elasp_some_right(A, R, B)         A ⊑ ∃R.B; where R has a range, B is a filler of no other role
%         elasp_some_left(R, A, B)          ∃R.A ⊑ B
%         elasp_disjoint(A, Group)          the members of a group are pairwise disjoint
% Output  elasp_context(X)                  X is a root or a filler
%         elasp_subsumer(X, A)              X ⊑ A
%         elasp_empty(X)                    the root X is unsatisfiable
%         elasp_requires(A, R, Y)           A ⊑ ∃R.Y, for the A that states it and not for those below
%
% The rules are monotone, so a host program may choose input atoms.
% The grounder's work follows the size of its joins. So rules join two atoms at a time, and a third that only
% filters is written `not not p`. As p never depends on the rule, that means p, but binds no variable.

#defined elasp_root/1. #defined elasp_sub/2. #defined elasp_conjunction/3.
#defined elasp_some_right/3. #defined elasp_some_left/3. #defined elasp_disjoint/2.

% Saturate only the roots and the fillers.
elasp_enterable(Y, R) :- elasp_some_right(_, R, Y).
elasp_context(X) :- elasp_root(X).
elasp_context(Y) :- elasp_enterable(Y, _).

% Every context is subsumed by itself and by Thing.
elasp_subsumer(X, X) :- elasp_context(X).
elasp_subsumer(X, Top) :- elasp_context(X), elasp_top(Top).

% CR1: follow inclusions, told or derived.
elasp_implies(A, B) :- elasp_sub(A, B).
elasp_subsumer(X, B) :- elasp_subsumer(X, A), elasp_implies(A, B).

% CR2: one operand of a conjunction makes a context wait for the other.
elasp_awaits(X, B, C) :- elasp_subsumer(X, A), elasp_conjunction(A, B, C).
elasp_subsumer(X, C) :- elasp_awaits(X, B, C), elasp_subsumer(X, B).

% CR3: a link stays with the node that states it, and is not copied to the contexts below.
elasp_requires(A, R, Y) :- elasp_some_right(A, R, Y).

% CR4: whatever requires an R-link to Y is a B. CR1 hands this down to the contexts below it.
elasp_triggers(A, S, B) :- elasp_some_left(S, A, B), elasp_top(Top), A != Top.
elasp_propagates(Y, S, B) :- elasp_subsumer(Y, A), elasp_triggers(A, S, B), not not elasp_enterable_under(Y, S).
elasp_implies(A, B) :- elasp_requires(A, R, Y), elasp_propagates(Y, R, B).

% A role may have hundreds of sub-roles, so only those that lead to Y get a copy of what Y propagates.
elasp_enterable_under(Y, S) :- elasp_enterable(Y, R), elasp_subrole(R, S).
elasp_entered_below(Y, S, R) :- elasp_enterable(Y, R), elasp_subrole(R, S), R != S.
elasp_propagates(Y, R, B) :- elasp_propagates(Y, S, B), elasp_entered_below(Y, S, R).

% For a domain, ∃S.Thing ⊑ B, any link will do. CR4 would try every domain on every context.
elasp_domain(R, B) :- elasp_top(Top), elasp_some_left(S, Top, B), elasp_subrole(R, S).
elasp_implies(A, B) :- elasp_requires(A, R, Y), elasp_domain(R, B).

% Nothing can have a successor that cannot exist.
elasp_triggers(Bottom, R, Bottom) :- elasp_bottom(Bottom), elasp_role(R).

% A successor belongs to its role's ranges.
elasp_implies(Y, C) :- elasp_has_range(R, C), elasp_some_right(_, R, Y).

% Two members of one group of disjoint classes have nothing in common.
elasp_in_group(X, Group, A) :- elasp_subsumer(X, A), elasp_disjoint(A, Group).
elasp_implies(X, Bottom) :- elasp_in_group(X, Group, A), elasp_in_group(X, Group, B), A != B, elasp_bottom(Bottom).

elasp_empty(X) :- elasp_bottom(Bottom), elasp_subsumer(X, Bottom), elasp_root(X).
