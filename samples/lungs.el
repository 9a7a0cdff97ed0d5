# One axiom is missing, so a lobar pneumonia is not found to be a pneumonia.

Pneumonia EquivalentTo Inflammation and site some LungStructure
LobarPneumonia EquivalentTo Inflammation and site some LungLobe
LungLobe SubClassOf OrganPart
LungStructure SubClassOf BodyStructure
OrganPart SubClassOf BodyStructure
