# What a render farm needs, what each upgrade gives, and the machine that there is.

RenderNode EquivalentTo Server and hasPart some Accelerator and hasPart some FastStorage and hasPart some FastLink
Gpu SubClassOf Accelerator
Nvme SubClassOf FastStorage
Fibre SubClassOf FastLink
Transitive: hasPart

WithGpu SubClassOf hasPart some Gpu
WithNvme SubClassOf hasPart some Nvme
WithFibre SubClassOf hasPart some Fibre
WithComboCard SubClassOf hasPart some (Card and hasPart some Nvme and hasPart some Fibre)
WithBudgetGpu SubClassOf hasPart some Gpu and FullLength

# The budget GPU is too long for a compact case.
FullLength DisjointWith Compact

web1 Type Server and Compact
