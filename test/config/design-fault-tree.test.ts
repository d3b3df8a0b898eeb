import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { loadDesign } from '../../config/designs/design-table.ts'
import { workingInRow } from '../../reliability/signature.ts'
import { bruteForce } from '../support/brute-force.ts'
import { noReference, referencePath } from '../support/reference.ts'
import { scratch } from '../support/scratch.ts'
import { expectRefusal } from '../support/refusal.ts'

const loadFile = (xml, yaml = 'types: { T: "*" }') =>
  loadDesign(
    join(scratch({ 'tree.xml': xml, 'design.yaml': `faultTree: tree.xml\n${yaml}` }), 'design.yaml')
  )
/** The first of `lines` is line 2. */
const model = (...lines) =>
  ['<opsa-mef><define-fault-tree name="ft">', ...lines, '</define-fault-tree></opsa-mef>'].join(
    '\n'
  )
const gate = (name, formula) => `<define-gate name="${name}">${formula}</define-gate>`
const events = (...names) => names.map(name => `<basic-event name="${name}"/>`).join('')
const workingOf = async (...input) => [...(await loadFile(...input)).signature.working]
const PAIR = gate('top', `<and>${events('a', 'b')}</and>`)

test('random trees with shared gates, nested formulas and house events equal brute force', async () => {
  const leaf = (xml, occurs) => ({ xml, occurs })
  const components = [...'abcdefg']
  const types = Map.groupBy(components, (_, index) => `T${index % 2}`)
  const leaves = [
    leaf('<house-event name="on"/>', () => true),
    leaf('<event name="unset"/>', () => false),
    leaf('<not><house-event name="on"/></not>', () => false),
    leaf('<constant value="false"/>', () => false),
    ...components.flatMap(name =>
      [events(name), `<event name="${name}"/>`].map(xml => leaf(xml, works => !works(name)))
    )
  ]
  const definitions = [
    '<define-house-event name="on"><constant value="true"/></define-house-event><define-house-event name="unset"/>',
    ...components.map(
      name => `<define-basic-event name="${name}"><float value="0.5"/></define-basic-event>`
    )
  ]
  const picks = fc.array(
    fc.tuple(fc.nat(59), fc.boolean(), fc.array(fc.nat(), { minLength: 2, maxLength: 5 })),
    { minLength: 3, maxLength: 9 }
  )
  let intricate = 0
  await fc.assert(
    fc.asyncProperty(picks, async picks => {
      const parts = [...leaves]
      const gates = picks.map(([pick, nested, choices], index) => {
        const inputs = choices.map(choice => parts.at(-1 - (choice % parts.length)))
        const [tag, min] = [
          ['and', inputs.length],
          ['or', 1],
          ['atleast', (pick % inputs.length) + 1]
        ][pick % 3]
        const xml = `<${tag}${tag === 'atleast' ? ` min="${min}"` : ''}>${inputs.map(input => input.xml).join('')}</${tag}>`
        parts.push(
          leaf(
            nested ? xml : `<gate name="g${index}"/>`,
            works => inputs.filter(input => input.occurs(works)).length >= min
          )
        )
        return gate(`g${index}`, xml)
      })
      const { working, failing, matter } = bruteForce(types, works => !parts.at(-1).occurs(works))
      const loading = loadFile(
        model(...gates, ...definitions),
        `top: g${picks.length - 1}\ntypes: ${JSON.stringify(Object.fromEntries(types))}`
      )
      if (working.at(-1) === 0) await expect(loading).rejects.toThrow('always occurs')
      else expect((await loading).signature).toMatchObject({ working, failing })
      if (matter.size >= 4) intricate++
    }),
    { seed: 2008, numRuns: 200 }
  )
  expect(intricate).toBeGreaterThan(20)
})

test('private events of one name are different components, known by their paths', async () => {
  const train = name =>
    `<define-component name="${name}" role="private">${gate('down', '<or><event name="pump"/><event name="power"/></or>')}<define-basic-event name="pump"/></define-component>`
  const xml = model(
    gate('top', '<and><gate name="A.down"/><gate name="ft.B.down"/></and>'),
    train('A'),
    train('B'),
    '<define-basic-event name="power"/>'
  )
  expect(await workingOf(xml, 'types: { S: power, P: [ft.A.pump, ft.B.pump] }')).toEqual([
    0, 0, 0, 0, 1, 1
  ])
})

test.each([
  [
    'labels and attributes',
    model(
      '<label>x</label>',
      gate(
        'top',
        `<label>y &amp; z</label><attributes><attribute name="k" value="v"/></attributes><and>${events('é', 'b')}</and>`
      )
    )
  ],
  [
    'a namespace prefix',
    model(gate('top', `<and>${events('é', 'b')}</and>`))
      .replace(/<(\/?)/g, '<$1m:')
      .replace('>', ' xmlns:m="urn:example">')
  ],
  [
    'a DOCTYPE, after blank lines',
    `\n\n<?xml version="1.0"?><!DOCTYPE opsa-mef SYSTEM "absent.dtd">${model(gate('top', `<and>${events('&#233;', 'b')}</and>`))}`
  ],
  [
    'UTF-16 that declares UTF-8',
    Buffer.from(
      `\ufeff<?xml version="1.0" encoding="UTF-8"?>${model(gate('top', `<and>${events('é', 'b')}</and>`))}`,
      'utf16le'
    )
  ],
  [
    'a declared code page',
    Buffer.from(
      `<?xml version="1.0" encoding="macintosh"?>${model(gate('top', `<and>${events('\x8e', 'b')}</and>`))}`,
      'latin1'
    )
  ]
])('reads %s', async (_, xml) => {
  expect(await workingOf(xml, 'types: { T: [é, b] }')).toEqual([0, 1, 1])
})

test('15,000 levels of gates, or of nested formulas, do not overflow the stack', async () => {
  const levels = [...Array(15_000).keys()]
  const [tag, name] = [level => (level % 2 ? 'and' : 'or'), level => (level % 2 ? 'a' : 'b')]
  const chained = levels.map(level =>
    gate(
      `g${level}`,
      `<${tag(level)}>${events(name(level))}<gate name="g${level + 1}"/></${tag(level)}>`
    )
  )
  expect(await workingOf(model(chained.join('\n'), gate('g15000', events('a'))))).toEqual([0, 0, 1])
  const nested =
    levels.map(level => `<${tag(level)}>${events(name(level))}`).join('') +
    levels
      .map(level => `</${tag(level)}>`)
      .reverse()
      .join('')
  expect(await workingOf(model(gate('top', nested)))).toEqual([0, 0, 1])
}, 30_000)

test('warns of an event that a house event switches off, and of a probability used as a switch', async () => {
  const { warnings } = await loadFile(
    model(
      gate(
        'top',
        `<or>${events('a')}<and>${events('b')}<house-event name="h"/></and></or><label/>`
      ),
      '<define-house-event name="h"/>',
      '<define-basic-event name="a"><float value="0"/></define-basic-event>',
      '<define-basic-event name="b"/>',
      '<define-basic-event name="unused"/>'
    )
  )
  expect(warnings).toMatchObject([
    { code: 'unused-switch', place: { line: 4 } },
    { code: 'irrelevant-component', place: { line: 5 } }
  ])
})

test.each([
  ...['not', 'nand', 'nor'].map(tag => [
    `not coherent: gate "g" uses <${tag}>`,
    3,
    [gate('top', '<gate name="g"/>'), gate('g', `<${tag}>${events('a')}</${tag}>`)]
  ]),
  ...['xor', 'iff', 'imply'].map(tag => [
    `not coherent: gate "top" uses <${tag}> over "[ab]"`,
    2,
    [gate('top', `<${tag}>${events('a', 'b')}</${tag}>`)]
  ]),
  [
    'not coherent',
    2,
    [gate('top', `<cardinality min="1" max="1">${events('a', 'b')}</cardinality>`)]
  ],
  ['<xor> takes two inputs', 2, [gate('top', `<xor>${events('a', 'b', 'c')}</xor>`)]],
  [
    '<define-substitution> "s" concerns "a".*could change the answer',
    3,
    [
      PAIR,
      `<define-substitution name="s"><hypothesis>${events('a')}</hypothesis></define-substitution>`
    ]
  ],
  ...['alignment', 'event-tree'].map(tag => [
    `<define-${tag}> "x" sets "h"`,
    4,
    [
      gate('top', `<or>${events('a')}<house-event name="h"/></or>`),
      '<define-house-event name="h"/>',
      `<define-${tag} name="x"><set-house-event name="h"/></define-${tag}>`
    ]
  ]),
  ['<include> .*another file', 2, [gate('top', '<or><xi:include href="more.xml"/></or>')]],
  ['<pand> is not supported', 2, [gate('top', `<pand>${events('a', 'b')}</pand>`)]],
  [
    'cycle: "g" -> "h" -> "g"',
    4,
    [PAIR, gate('g', '<gate name="h"/>'), gate('h', '<or><gate name="g"/></or>')]
  ],
  [
    'gate "pumps" is not defined.*"pump"',
    2,
    [gate('top', '<gate name="pumps"/>'), gate('pump', events('a'))]
  ],
  ['house event "h" is not defined', 2, [gate('top', '<house-event name="h"/>')]],
  ['event "x" is not defined', 2, [gate('top', '<event name="x"/>')]],
  ['basic event "b" is not defined', 2, [PAIR, '<define-basic-event name="a"/>']],
  [
    '"b" is used as a basic event, but line 3 defines it as a house event',
    2,
    [PAIR, '<define-house-event name="b"/>']
  ],
  ['"top" is already defined on line 2', 3, [PAIR, PAIR]],
  ['2 top gates.*"top", "other"', 1, [PAIR, gate('other', events('a'))]],
  ['more inside it than one formula', 2, [gate('top', events('a', 'b'))]],
  ['<and> in gate "top" is empty', 2, [gate('top', '<and/>')]],
  ['from 1 to 2, not "3"', 2, [gate('top', `<atleast min="3">${events('a', 'b')}</atleast>`)]],
  ['the attribute "negated"', 2, [gate('top', '<basic-event name="a" negated="true"/>')]],
  ['the attribute "value"', 3, [PAIR, '<define-house-event name="h" value="true"/>']],
  ['true or false, not "yes"', 2, [gate('top', '<constant value="yes"/>')]],
  ['has text in it', 2, [gate('top', `<or>${events('a')}b</or>`)]],
  ['not well-formed XML.*entity', 3, [PAIR, '<label>&secret;</label>']],
  ['not well-formed XML', 2, [gate('top', '<or>')]]
])('refuses: %s', async (problem, line, lines) => {
  await expectRefusal(() => loadFile(model(...lines)), line, new RegExp(problem))
})

test('refuses declared entities, other XML and a top that is no gate', async () => {
  await expectRefusal(
    () => loadFile(`<!DOCTYPE opsa-mef [<!ENTITY x "a">]>${model(PAIR)}`),
    1,
    /not expanded/
  )
  await expectRefusal(() => loadFile('<report/>'), 1, /not an Open-PSA model/)
  await expectRefusal(
    () => loadFile(model(PAIR), 'types: { T: [a, b] }\ntop: Top'),
    3,
    /no gate "Top".*"top"/
  )
})

describe.skipIf(noReference)("the Aralia trees, against SCRAM's probabilities", () => {
  const rows = noReference
    ? []
    : readFileSync(referencePath('fault-trees', 'expected.csv'), 'utf8')
        .trim()
        .split(/\r?\n/)
        .slice(1)
        .map(line => line.split(','))
  const load = (tree, types) =>
    loadFile(
      readFileSync(referencePath('fault-trees', `${tree}.xml`)),
      `types: ${JSON.stringify(types)}`
    )
  const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k)

  test.each(rows)('%s, as one type and as three', async (tree, basicEvents, expected) => {
    for (const types of [
      { T: 'e*' },
      Object.groupBy(
        [...'0123456789'].map(digit => `e*${digit}`),
        (_, digit) => `T${digit % 3}`
      )
    ]) {
      const { counts, failing } = (await load(tree, types)).signature
      const chance = row =>
        workingInRow(counts, row).reduce(
          (product, up, type) =>
            product * choose(counts[type], up) * 0.99 ** up * 0.01 ** (counts[type] - up),
          1
        )
      expect(counts.reduce((sum, count) => sum + count)).toBe(Number(basicEvents))
      expect(
        Math.abs(failing.reduce((sum, value, row) => sum + value * chance(row), 0) / expected - 1)
      ).toBeLessThan(1e-5)
    }
  })

  test('das9601 is refused', async () => {
    await expect(load('das9601', { T: 'e*' })).rejects.toThrow('not coherent')
  })
})
