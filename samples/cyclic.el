# A cyclic TBox and a cyclic ABox: every scholar had a scholar for a mentor.

Scholar SubClassOf Person and mentor some Scholar
Logician EquivalentTo Scholar and studies some Logic

ada Type Logician
ada mentor ben
ben Type Person and studies some Logic
ben mentor ada
