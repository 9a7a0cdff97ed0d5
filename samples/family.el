# An unfoldable ALEH terminology, after the example of Suntisrivaraporn and Tongphu (2016).
# `not` and `only` are for `--measure homomorphism` and `approx`.

Woman EquivalentTo Female and Person
Man EquivalentTo not Female and Person
Parent EquivalentTo Person and child some Person
Mother EquivalentTo Woman and Parent
Father EquivalentTo Man and Parent
MotherNoSon EquivalentTo Mother and child only Woman
MotherNoDaughter EquivalentTo Mother and child only Man
FosterFather EquivalentTo Man and fchild some Person
NonFosterFather EquivalentTo Father and fchild only Nothing
fchild SubPropertyOf child
