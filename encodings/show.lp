% Shows the outputs of interface.lp. A host program leaves this file out, or adds its own #show statements.

#show elasp_instance/2.
#show elasp_subclass/2.
#show elasp_relation/3.
#show elasp_answer/1.
#show elasp_query_subclass/1.
#show elasp_unsatisfiable/1.
#show elasp_inconsistent/0.
#show elasp_incomplete/0.
#show elasp_unknown_name/1.
