// A small study for the tests of invite, join and accept.
export const DESIGN = 'types: { M: [M1], P: [P1, P2] }\ngraph:\n  - s -- M1 -- P1:P2 -- t\n'

export const CHAIN = `# Brakes
design:   design.yaml
times: [500, 1000]   # of the warranty
unit: hours
precision: 4
chain:
  - {name: pads, types: [P]}   # first
  # The second
  - name: masters
    types: [M]
`

const failures = [450, 620, 800, 950, 1150, 1300, 1310, 1480, 1600, 1850]
export const LIFE_TEST = `Time (h),State,Quantity\n${failures.join(',F,1\n')},F,1\n2000,S,30\n`
