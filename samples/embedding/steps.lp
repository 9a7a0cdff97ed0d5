% A multi-shot host program: it is grounded once, and then asked about one state of web1 after another.
% Every input that may come later is declared here, so that elasp's rules are grounded for it.

part("WithGpu"; "WithBudgetGpu"; "WithComboCard").

#external elasp_type("web1", Part) : part(Part).

#show.
#show "inconsistent" : elasp_inconsistent.
#show "a render node" : elasp_instance("web1", "RenderNode"), not elasp_inconsistent.
