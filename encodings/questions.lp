% Picks out a few results, because reading atoms back costs as much as deriving them. Needs completion.lp.
%
% Input   elasp_question(X, A)          is the root X subsumed by A?
%         elasp_subsumers_wanted(X)     what is the root X subsumed by?
% Output  elasp_confirmed(X, A)         the answer to the question is yes
%         elasp_subsumer_of(X, A)       X ⊑ A, where X's subsumers are wanted

#defined elasp_question/2. #defined elasp_subsumers_wanted/1.

elasp_confirmed(X, A) :- elasp_question(X, A), elasp_subsumer(X, A).
elasp_subsumer_of(X, A) :- elasp_subsumers_wanted(X), elasp_subsumer(X, A).
