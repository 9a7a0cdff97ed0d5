# The two concepts of Example 1 in Ecke, Pensel and Turhan (2015) need no axioms, only their names.
# With example1.toml, these have the similarity 0.706667:
#   Server and hasLoad some Medium and provides some (VideoStreamService and Service)
#   Server and hasLoad some Low and provides some (DBService and Service and queryLang some SQL)

Class: Server, Service, VideoStreamService, DBService, SQL, Low, Medium, High
ObjectProperty: hasLoad, provides, queryLang
