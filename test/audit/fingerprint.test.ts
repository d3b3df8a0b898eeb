import { expect, it } from 'vitest'
import { designHash } from '../../config/design-hash.ts'
import { studyOf } from '../support/study.ts'

const sheet = mttf => ({ distribution: 'exponential', mttf })
const CHAIN = {
  design: 'design.yaml',
  times: [1, 2],
  chain: [
    { name: 'one', types: 'A' },
    { name: 'two', types: 'B' }
  ],
  components: { A: sheet(5), B: sheet(6), H: sheet(7) }
}
const DESIGN = {
  types: { A: ['a1', 'a2'], B: ['b'], H: ['h'] },
  rest: 'parts.csv',
  blocks: { series: [{ parallel: ['a1', 'a2'] }, 'b', 'h', 'wire'] }
}
const TREE = rate => `<opsa-mef><define-fault-tree name="t"><define-gate name="top"><or>
  ${['a1', 'b', 'own'].map(name => `<basic-event name="${name}"/>`).join('')}</or></define-gate></define-fault-tree>
  <model-data><define-parameter name="r"><float value="${rate}"/></define-parameter><define-basic-event name="own">
  <exponential><parameter name="r"/><system-mission-time/></exponential></define-basic-event></model-data></opsa-mef>`

async function hashWith({ chain, design, ...files } = {}) {
  const study = await studyOf({
    'chain.yaml': { ...CHAIN, ...chain },
    'design.yaml': { ...DESIGN, ...design },
    'parts.csv': 'name,mttf\nwire,100\n',
    ...files
  })
  return Buffer.from(designHash(study)).toString('hex')
}
const base = await hashWith()

it.each([
  ['times, precision and padding', { chain: { times: [3], precision: 9, pad: { A: 4 } } }],
  ["the chain's order", { chain: { chain: CHAIN.chain.toReversed() } }],
  ["a manufacturer's data", { chain: { components: { ...CHAIN.components, A: sheet(50) } } }],
  [
    'the order of blocks',
    { design: { blocks: { series: ['wire', 'h', 'b', { parallel: ['a2', 'a1'] }] } } }
  ],
  ['how the parts list is saved', { 'parts.csv': 'Name;MTTF\r\nspare;1\r\nwire;100\r\n' }]
])('is the same whatever %s', async (_, change) => {
  expect(await hashWith(change)).toBe(base)
})

it('differs with the structure, the types, common causes and every kind of own part', async () => {
  const graph = line => ({ design: { blocks: undefined, graph: [line] } })
  const tree = rate => ({
    design: {
      blocks: undefined,
      faultTree: 'tree.xml',
      rest: 'file',
      types: { A: ['a1'], B: ['b'] }
    },
    'tree.xml': TREE(rate)
  })
  const table = probability => ({
    design: { blocks: undefined, rest: undefined, types: undefined, signature: 'table.csv' },
    'table.csv': `A,B,Probability\n0,0,0\n0,1,${probability}\n1,0,0\n1,1,1\n`
  })
  const changes = [
    { design: { blocks: { series: ['a1', 'a2', 'b', 'h', 'wire'] } } },
    { design: { types: { A: ['a1', 'b'], B: ['a2'], H: ['h'] } } },
    { design: { commonCause: [{ of: ['a1', 'a2'], beta: 0.1 }] } },
    { design: { commonCause: [{ of: ['a1', 'a2'], beta: 0.2 }] } },
    { chain: { components: { ...CHAIN.components, H: sheet(8) } } },
    { 'parts.csv': 'name,mttf\nwire,101\n' },
    { 'parts.csv': 'name,shape,scale\nwire,2,100\n' },
    graph('s -- a1:a2 -- b -- h -- wire -- t'),
    graph('s -- a1 -- a2:b -- h -- wire -- t'),
    ...[0.1, 0.2].map(tree),
    ...[0, 0.5].map(table)
  ]
  const hashes = await Promise.all(changes.map(change => hashWith(change)))
  expect(new Set([base, ...hashes]).size).toBe(changes.length + 1)
})
