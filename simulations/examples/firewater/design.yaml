faultTree: [tree.xml, data.xml]
# Only the suppliers' parts have types. Every other event keeps the law that data.xml gives it.
types:
  pump: pump-?
  valve: valve-?
  detector: detector-?
rest: file
unit: hours
commonCause:
  - { of: pump-?, beta: 0.05 }
