% A host program: each request goes to a different server, with the best total similarity.

request(Request) :- elasp_score(Request, _, _).

{ assign(Request, Host) : elasp_instance(Host, "Server") } = 1 :- request(Request).
:- assign(Request, Host), assign(Other, Host), Request < Other.

#maximize { Score, Request : assign(Request, Host), elasp_score(Request, Host, Score) }.
#show assign/2.
