import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { countByType } from '../support/signature.ts'
import { componentsThatMatter, WORKS } from '../../reliability/structure/decision-diagram.ts'
import { parseGraph } from '../../reliability/structure/graph-notation.ts'
import { networkDiagram } from '../../reliability/structure/network-diagram.ts'
import { workingInRow } from '../../reliability/signature.ts'
import { bruteForce } from '../support/brute-force.ts'

const range = count => [...Array(count).keys()]
const names = (prefix, count) => range(count).map(index => `${prefix}${index}`)
const shuffled = (items, seed) =>
  fc.sample(fc.shuffledSubarray(items, { minLength: items.length }), { seed, numRuns: 1 })[0]
const diagramOf = lines => networkDiagram(parseGraph(lines.join('\n')))
const choose = (n, k) =>
  k < 0 || k > n
    ? 0n
    : range(k).reduce((product, index) => (product * BigInt(n - index)) / BigInt(index + 1), 1n)

function joins(links, works) {
  const reached = new Set(['s'])
  for (const name of reached) {
    for (const [from, to] of links) if (from === name && (to === 't' || works(to))) reached.add(to)
  }
  return reached.has('t')
}

/** Few links reach s and t, or most designs would be trivial. A stray link may go anywhere. */
const smallDesigns = fc.integer({ min: 1, max: 10 }).chain(size => {
  const components = names('c', size)
  const component = fc.constantFrom(...components)
  const anywhere = fc.constantFrom(...components, 's', 't')
  const linksOf = (from, arrows, to, minLength, maxLength) =>
    fc.array(fc.tuple(from, fc.constantFrom(...arrows), to), { minLength, maxLength, size: 'max' })
  return fc
    .tuple(
      fc.array(fc.integer({ min: 0, max: 3 }), { minLength: size, maxLength: size }),
      linksOf(
        fc.constant('s'),
        ['--', '->'],
        fc.constantFrom(...components.slice(0, Math.ceil(size / 2))),
        1,
        3
      ),
      linksOf(
        fc.constantFrom(...components.slice(Math.floor(size / 2))),
        ['--', '->'],
        fc.constant('t'),
        1,
        3
      ),
      linksOf(component, ['--', '->', '<-'], component, size, 3 * size),
      linksOf(anywhere, ['--', '->'], anywhere, 0, 1)
    )
    .map(([typeOf, ...links]) => ({
      text: [...components, ...links.flat().map(link => link.join(' '))].join(', '),
      types: Map.groupBy(components, (_, index) => `T${typeOf[index]}`)
    }))
})

test('random networks with one-way and two-way links equal brute force to the last bit', () => {
  let intricate = 0
  fc.assert(
    fc.property(smallDesigns, ({ text, types }) => {
      const network = parseGraph(text)
      const diagram = networkDiagram(network)
      const { working, failing } = countByType(diagram, types)
      const expected = bruteForce(types, works => joins(network.links, works))
      expect({ working, failing, matter: componentsThatMatter(diagram) }).toEqual(expected)
      if (expected.matter.size >= 5) intricate++
    }),
    { seed: 2015, numRuns: 1500 }
  )
  expect(intricate).toBeGreaterThan(200)
})

test('networks whose front takes several words agree with a search in random states', () => {
  // Two hubs in series, each with 45 one-way branches, and some links from branch to branch.
  const branch = fc.integer({ min: 0, max: 44 })
  const states = fc.array(fc.subarray([...names('a', 45), ...names('b', 45)], { maxLength: 30 }), {
    minLength: 60,
    maxLength: 60
  })
  const fates = []
  fc.assert(
    fc.property(
      fc.array(fc.tuple(branch, branch), { maxLength: 8 }),
      states,
      (crossings, workingSets) => {
        const network = parseGraph(
          [
            's -> in -> hub, join -> out -> t',
            ...range(45).map(index => `hub -> a${index} -> b${index} -> join`),
            ...crossings.map(([from, to]) => `a${from} -- b${to}`)
          ].join('\n')
        )
        const { root, order, level, ifWorking, ifFailed } = networkDiagram(network)
        for (const branches of workingSets) {
          const working = new Set(['in', 'hub', 'join', 'out', ...branches])
          let node = root
          while (level[node] < order.length)
            node = (working.has(order[level[node]]) ? ifWorking : ifFailed)[node]
          fates.push(joins(network.links, name => working.has(name)))
          expect(node === WORKS).toBe(fates.at(-1))
        }
      }
    ),
    { seed: 7, numRuns: 20 }
  )
  expect(new Set(fates).size).toBe(2)
})

describe('hundreds of components', () => {
  const relativeError = (value, part, whole) =>
    part === 0n
      ? value === 0
        ? 0
        : Infinity
      : Math.abs((value * Number(whole)) / Number(part) - 1)

  test('150 branches of two keep the digits of failure probabilities down to 1e-44', () => {
    const [a, b] = [names('a', 150), names('b', 150)]
    const diagram = diagramOf(
      shuffled(
        range(150).map(index => `s -- a${index} -- b${index} -- t`),
        1
      )
    )
    const { counts, working, failing } = countByType(
      diagram,
      new Map([
        ['A', a],
        ['B', b]
      ])
    )
    const errors = range(working.length).map(row => {
      // The system fails when every working b lies behind a failed a.
      const [workingA, workingB] = workingInRow(counts, row)
      const [down, all] = [choose(150 - workingA, workingB), choose(150, workingB)]
      return Math.max(
        relativeError(failing[row], down, all),
        relativeError(working[row], all - down, all)
      )
    })
    expect(Math.max(...errors)).toBeLessThan(1e-13)
    expect(failing[75 * 151 + 75]).toBeLessThan(2e-44)
  })

  test('500 redundant pairs in series do not overflow', () => {
    const diagram = diagramOf([
      ['s', ...range(500).map(index => `a${index}:b${index}`), 't'].join(' -- ')
    ])
    const { working } = countByType(
      diagram,
      new Map([['T', [...names('a', 500), ...names('b', 500)]]])
    )
    // The system works when the failures all lie in different pairs.
    const errors = range(1001).map(failed =>
      relativeError(
        working[1000 - failed],
        choose(500, failed) << BigInt(failed),
        choose(1000, failed)
      )
    )
    expect(Math.max(...errors)).toBeLessThan(1e-13)
  })
})

describe('the order of components', () => {
  const grid = (rows, columns) => [
    `s -- n0, n${rows * columns - 1} -- t`,
    ...range(rows * columns)
      .filter(cell => cell % columns > 0)
      .map(cell => `n${cell - 1} -- n${cell}`),
    ...range((rows - 1) * columns).map(cell => `n${cell} -- n${cell + columns}`)
  ]

  test.each([
    ['an 8 × 8 grid', grid(8, 8), 30_000],
    ['a 4 × 100 grid', grid(4, 100), 10_000],
    [
      '200 branches behind a hub',
      ['s -- M', ...range(200).map(index => `M -- C${index} -- P${index} -- t`)],
      500
    ],
    [
      'stages of parallel chains',
      [
        's -- h0, h5 -- t',
        ...range(100).map(index => `h${index % 5} -- a${index} -- b${index} -- h${(index % 5) + 1}`)
      ],
      300
    ]
  ])('keeps the diagram of %s small, however its lines are shuffled', (_, lines, nodes) => {
    for (const seed of [1, 2, 3])
      expect(diagramOf(shuffled(lines, seed)).level.length).toBeLessThan(nodes)
  })

  test('an 8 × 8 grid works with 15 components only along its C(14, 7) shortest paths', () => {
    const { working } = countByType(diagramOf(grid(8, 8)), new Map([['T', names('n', 64)]]))
    expect(working[14]).toBe(0)
    expect(working[15]).toBe(Number(choose(14, 7)) / Number(choose(64, 15)))
  })

  test('cannot save a 20 × 20 grid, which is refused', () => {
    expect(() => diagramOf(grid(20, 20))).toThrow('too interconnected')
  })
})
