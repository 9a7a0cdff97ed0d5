A SubClassOf B
a Type A
