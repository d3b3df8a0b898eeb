types:
  pump: [pump*]
  valve: [valve*]
  controller: [controller*]
  exchanger: [exchanger*]
faultTree: tree.xml
