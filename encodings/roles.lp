% The role hierarchy, and what each role inherits through it.
%
% Input   elasp_role(R)             R is a role
%         elasp_role_sub(R, S)      R ⊑ S
%         elasp_range(R, C)         whatever R leads to is a C
% Output  elasp_subrole(R, S)       R ⊑ S follows; R = S included
%         elasp_has_range(R, C)     C is a range of R or of a super-role

#defined elasp_role/1. #defined elasp_role_sub/2. #defined elasp_range/2.

elasp_subrole(R, R) :- elasp_role(R).
elasp_subrole(R, T) :- elasp_subrole(R, S), elasp_role_sub(S, T).

elasp_has_range(R, C) :- elasp_subrole(R, S), elasp_range(S, C).
