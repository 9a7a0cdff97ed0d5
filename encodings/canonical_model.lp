% The canonical model. Its elements are the contexts. Needs completion.lp.
%
% Input   elasp_class(A)            A is one of the user's classes
%         elasp_mark(A)             A is an individual or a data value that counts as one more name
%         elasp_visible_role(R)     R is one of the user's roles
%         elasp_build_model         the model is wanted
%         elasp_read_values         its data values are wanted too; needs data.lp
% Output  elasp_name(X, A)          A is in CN(X)
%         elasp_edge(X, R, Y)       (R, Y) is in SC(X), before normalising
%         elasp_value_of(X, A, P, Low, High, Level)     X has a P-value in this region, as its subsumer A says

#defined elasp_class/1. #defined elasp_mark/1. #defined elasp_visible_role/1. #defined elasp_build_model/0.
#defined elasp_read_values/0. #defined elasp_has_value/3.

elasp_nameable(A) :- elasp_class(A), elasp_build_model.
elasp_nameable(A) :- elasp_mark(A), elasp_build_model.
elasp_name(X, A) :- elasp_subsumer(X, A), elasp_nameable(A).

% An edge under a role is also an edge under each of its super-roles.
elasp_shown_as(R, S) :- elasp_subrole(R, S), elasp_visible_role(S), elasp_build_model.
elasp_edge(X, S, Y) :- elasp_subsumer(X, A), elasp_requires(A, R, Y), elasp_shown_as(R, S).

elasp_value_of(X, A, P, L, H, V) :- elasp_read_values, elasp_has_value(A, P, (L, H, V)), elasp_subsumer(X, A).
