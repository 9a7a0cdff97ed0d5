% Axioms that can be on or off inside an answer set. Gives the inputs of the other encodings.
%
% Input   elasp_switchable(N, Text)         N is one of the user's axioms
%         elasp_states(N, Form, ...)        axiom N states the fact elasp_Form(...)
%         elasp_off(N)                      axiom N is left out; a host program may derive or choose this
% Output  elasp_on(N)                       axiom N holds
%
% Facts that only define a helper node are never switched. They say nothing about the user's names.

#defined elasp_switchable/2. #defined elasp_off/1.
#defined elasp_states/3. #defined elasp_states/4. #defined elasp_states/5.

elasp_has_switch_rules.

elasp_on(N) :- elasp_switchable(N, _), not elasp_off(N).

elasp_sub(A, B) :- elasp_states(N, sub, A, B), elasp_on(N).
elasp_conjunction(A, B, C) :- elasp_states(N, conjunction, A, B, C), elasp_on(N).
elasp_some_right(A, R, B) :- elasp_states(N, some_right, A, R, B), elasp_on(N).
elasp_some_left(R, A, B) :- elasp_states(N, some_left, R, A, B), elasp_on(N).
elasp_disjoint(A, Group) :- elasp_states(N, disjoint, A, Group), elasp_on(N).
elasp_self_right(A, R) :- elasp_states(N, self_right, A, R), elasp_on(N).
elasp_self_left(R, B) :- elasp_states(N, self_left, R, B), elasp_on(N).

elasp_role_sub(R, S) :- elasp_states(N, role_sub, R, S), elasp_on(N).
elasp_chain(R, S, T) :- elasp_states(N, chain, R, S, T), elasp_on(N).
elasp_inverse(R, S) :- elasp_states(N, inverse, R, S), elasp_on(N).
elasp_range(R, C) :- elasp_states(N, range, R, C), elasp_on(N).

elasp_data_range(P, Node) :- elasp_states(N, data_range, P, Node), elasp_on(N).
elasp_functional(P) :- elasp_states(N, functional, P), elasp_on(N).
elasp_key_start(C, Stage) :- elasp_states(N, key_start, C, Stage), elasp_on(N).
elasp_key_part(Stage, P, Next) :- elasp_states(N, key_part, Stage, P, Next), elasp_on(N).
elasp_key_end(Stage) :- elasp_states(N, key_end, Stage), elasp_on(N).
