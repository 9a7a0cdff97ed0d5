% Justifications and repairs. Needs switches.lp.
%
% Input   elasp_candidate(N)            axiom N may be picked; the others stay on
%         elasp_holds                   the conclusion follows from the axioms that are on
%         elasp_seek_justifications     pick axioms that are enough for it
%         elasp_seek_repairs            pick axioms without which it fails
% Output  elasp_picked(N)               in an optimal answer set, one of the smallest such sets
%
% The caller forbids each set that is found, with its supersets. So the next optimum is minimal again.

#defined elasp_candidate/1. #defined elasp_holds/0.
#defined elasp_seek_justifications/0. #defined elasp_seek_repairs/0.

{ elasp_picked(N) } :- elasp_candidate(N).

elasp_off(N) :- elasp_seek_justifications, elasp_candidate(N), not elasp_picked(N).
:- elasp_seek_justifications, not elasp_holds.

elasp_off(N) :- elasp_seek_repairs, elasp_picked(N).
:- elasp_seek_repairs, elasp_holds.

#minimize { 1, N : elasp_picked(N) }.
