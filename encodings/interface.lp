% The stable interface for host programs. Needs roles, completion, chains, self, nominals, data, keys and gaps,
% and the output of `elasp facts`. With `--switchable`, that needs switches too.
%
% Input   elasp_type(I, A)              I is an A; a host program may derive or choose these
%         elasp_related(I, R, J)        R leads from I to J; likewise
% Output  elasp_instance(I, A)          it follows that the individual I is in the class A
%         elasp_subclass(A, B)          it follows that A ⊑ B, for different satisfiable classes
%         elasp_relation(I, R, J)       it follows that R leads from the individual I to the individual J
%         elasp_answer(I)               I is an instance of the query
%         elasp_query_subclass(A)       the query is subsumed by the class A
%         elasp_unsatisfiable(A)        the class A can have no instance
%         elasp_inconsistent            there is no model; the other outputs then mean nothing
%         elasp_incomplete              more may follow than was derived
%         elasp_unknown_name(X)         the host uses a class, a role or an axiom that the knowledge base lacks
%         elasp_new_individual(I)       the host speaks of an individual that the knowledge base lacks

#defined elasp_interface/0. #defined elasp_type/2. #defined elasp_related/3. #defined elasp_query/2.
#defined elasp_class/1. #defined elasp_individual/1. #defined elasp_has_data_rules/0. #defined elasp_needs_data_rules/0.
#defined elasp_known_role/1. #defined elasp_known_individual/1.
#defined elasp_off/1. #defined elasp_switchable/2. #defined elasp_has_switch_rules/0.

% An assertion is an axiom about an individual, and brings in its names if they are new.
elasp_sub(I, A) :- elasp_type(I, A).
elasp_some_right(I, R, J) :- elasp_related(I, R, J).
elasp_individual(I) :- elasp_type(I, _).
elasp_individual(I) :- elasp_related(I, _, _).
elasp_individual(J) :- elasp_related(_, _, J).
elasp_role(R) :- elasp_related(_, R, _).

% Nothing follows from a mistyped name, so it is reported.
elasp_unknown_name(A) :- elasp_type(_, A), not elasp_class(A), not elasp_top(A), not elasp_bottom(A).
elasp_unknown_name(R) :- elasp_related(_, R, _), not elasp_known_role(R).
elasp_has_switch(N) :- elasp_switchable(N, _).
elasp_unknown_name(N) :- elasp_off(N), not elasp_has_switch(N).
elasp_new_individual(I) :- elasp_interface, elasp_individual(I), not elasp_known_individual(I).

elasp_root(Top) :- elasp_interface, elasp_top(Top).
elasp_root(A) :- elasp_interface, elasp_class(A).
elasp_root(I) :- elasp_interface, elasp_individual(I).
elasp_root(Implied) :- elasp_query(_, Implied).

elasp_instance(I, A) :- elasp_individual(I), elasp_subsumer(I, A), elasp_class(A).
elasp_subclass(A, B) :- elasp_class(A), elasp_subsumer(A, B), elasp_class(B), A != B, not elasp_empty(A).
elasp_answer(I) :- elasp_query(Tested, _), elasp_subsumer(I, Tested), elasp_individual(I).
elasp_query_subclass(A) :- elasp_query(_, Implied), elasp_subsumer(Implied, A), elasp_class(A).

elasp_reaches(A, R, J) :- elasp_requires(A, R, Y), elasp_subsumer(Y, J), elasp_individual(J).
elasp_relation(I, S, J) :- elasp_reaches(A, R, J), elasp_subsumer(I, A), elasp_individual(I), elasp_subrole(R, S), elasp_visible_role(S).
elasp_visible_role(R) :- elasp_related(_, R, _).

elasp_unsatisfiable(A) :- elasp_empty(A), elasp_class(A).
elasp_inconsistent :- elasp_empty(I), elasp_individual(I).
elasp_inconsistent :- elasp_empty(Top), elasp_top(Top).

elasp_incomplete :- elasp_unmet_range(_).
elasp_incomplete :- elasp_needs_cases(_).
elasp_incomplete :- elasp_unturned(_).
elasp_incomplete :- elasp_needs_data_rules, not elasp_has_data_rules.
elasp_incomplete :- elasp_has_switch(_), not elasp_has_switch_rules.
elasp_incomplete :- elasp_conditional(A), elasp_class(A).
elasp_incomplete :- elasp_conditional(Implied), elasp_query(_, Implied).
