% A host program: the cheapest upgrades that make web1 a RenderNode.
% The solver chooses assertions, and completion reasons about them inside each answer set.

price("WithGpu", 900). price("WithBudgetGpu", 400).
price("WithNvme", 200). price("WithFibre", 250). price("WithComboCard", 380).

{ buy(Upgrade) : price(Upgrade, _) }.
elasp_type("web1", Upgrade) :- buy(Upgrade).

:- not elasp_instance("web1", "RenderNode").
:- elasp_inconsistent.

#minimize { Price, Upgrade : buy(Upgrade), price(Upgrade, Price) }.
#show buy/1.
