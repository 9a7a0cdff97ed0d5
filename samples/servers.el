# Server matching: which machine should take a video stream?

VideoStreaming SubClassOf Service
AudioStreaming SubClassOf Service
Database SubClassOf Service
VideoStreaming SubClassOf Streaming
AudioStreaming SubClassOf Streaming
Server SubClassOf Computer
MediaServer EquivalentTo Server and provides some Streaming

Low SubClassOf Load
Medium SubClassOf Load
High SubClassOf Load

atlas Type Server and hasLoad some High and provides some VideoStreaming
birch Type Server and hasLoad some Low and provides some AudioStreaming
cedar Type Server and hasLoad some Low and provides some Database
delta Type Server and hasLoad some Medium and provides some VideoStreaming and provides some Database
ember Type Computer and hasLoad some Low

Individual: atlas  Annotations: rdfs:label "busy video host"
Individual: birch  Annotations: rdfs:label "idle radio host"
Individual: cedar  Annotations: rdfs:label "idle database host"
Individual: delta  Annotations: rdfs:label "all-rounder"
Individual: ember  Annotations: rdfs:label "spare workstation"
