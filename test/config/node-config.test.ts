import { join } from 'node:path'
import { generateKeyPair } from '@libp2p/crypto/keys'
import { peerIdFromPrivateKey } from '@libp2p/peer-id'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { loadNodeConfig, nodeConfigTemplate } from '../../config/node-config.ts'
import { DEFAULT_POLICY } from '../../config/policy.ts'
import { scratch } from '../support/scratch.ts'
import { expectRefusal } from '../support/refusal.ts'

const load = text => loadNodeConfig(join(scratch({ 'node.yaml': text }), 'node.yaml'))
const newId = async () => peerIdFromPrivateKey(await generateKeyPair('Ed25519'))
const [id, other] = [await newId(), await newId()]
const address = '/ip4/127.0.0.1/tcp/4100'
const withPeers = (...peers) =>
  `name: a\npeers:${peers.map(peer => `\n  - { name: p, ${peer} }`).join('')}`

test.each([
  '',
  'listen:\npeers:\ncomponents:\npolicy:',
  'version: 1\nlisten: []\npeers: []\ncomponents: {}\npolicy: {}'
])('only the name is needed (%#)', rest => {
  expect(load(`name: a\n${rest}`)).toEqual({
    name: 'a',
    listen: [],
    peers: [],
    components: new Map(),
    policy: DEFAULT_POLICY,
    relay: false
  })
})

test('one id may have both roles, in either spelling', () => {
  const { peers } = load(
    withPeers(
      `id: ${id.toCID()}, role: designer`,
      `id: ${id}, role: manufacturer, address: ${address}/p2p/${id}`
    )
  )
  expect(peers).toMatchObject([
    { id: id.toString(), role: 'designer', place: { line: 3 } },
    { id: id.toString(), role: 'manufacturer', address: `${address}/p2p/${id}`, place: { line: 4 } }
  ])
})

test.each([
  ['future: 1\nversion: 2', 2, /newer survseal/],
  ['name: a\npeer: []', 2, /Did you mean "peers"/],
  ['name: a\nlisten: [localhost:4100]', 2, /not an address/],
  ['name: a\nlisten: /ip4/0.0.0.0/tcp/70000', 2, /not an address/],
  ['name: a\nlisten: [""]', 2, /not an address/],
  ['name: a\npolicy: { maxBytes: lots }', 2, /must be a size/],
  ['name: a\npolicy: { approval: never }', 2, /must be "auto"/],
  [withPeers(`id: ${id.toString().slice(0, -1)}, role: designer`), 3, /not a peer id/],
  [withPeers(`id: ${id}`), 3, /"role".*is missing/],
  [withPeers(`id: ${id}, role: desinger`), 3, /Did you mean "designer"/],
  [withPeers(`id: ${id}, role: designer, address: /p2p/${id}`), 3, /not an address/],
  [withPeers(`id: ${id}, role: designer, address: ${address}/p2p/${other}`), 3, /an id other than/],
  [
    withPeers(`id: ${id}, role: designer`, `id: ${id.toCID()}, role: designer`),
    4,
    /already listed as a designer on line 3/
  ]
])('refuses bad node file %#', (text, line, pattern) =>
  expectRefusal(() => load(text), line, pattern)
)

test('any name survives the template', () => {
  const awkward = fc.constantFrom(
    'null',
    '~',
    '01',
    'a: b',
    '# c',
    '*d',
    '"e\\"',
    ' f ',
    '$&',
    'Müller & Söhne'
  )
  const names = fc
    .oneof(awkward, fc.string({ unit: 'grapheme' }), fc.string())
    .filter(name => name.trim() !== '' && name.length <= 100)
  fc.assert(
    fc.property(names, fc.subarray([address, '/ip6/::/tcp/0']), (name, listen) => {
      expect(load(nodeConfigTemplate(name, listen))).toMatchObject({ name, listen, peers: [] })
    }),
    { seed: 5, numRuns: 200 }
  )
})

test("the template's examples work once uncommented", () => {
  const config = load(
    nodeConfigTemplate('a', [])
      .replace(/^ {2}# (?=- |P:)/gm, '  ')
      .replaceAll('12D3KooW...', id.toString())
  )
  expect(config.peers.map(peer => peer.role)).toEqual(['designer', 'manufacturer'])
  expect([...config.components.keys()]).toEqual(['P'])
})

test('the template refuses what could not be read back', async () => {
  await expectRefusal(() => nodeConfigTemplate('a\nb', []), undefined, /control character/)
  await expectRefusal(() => nodeConfigTemplate('a', ['41000000']), undefined, /not an address/)
})
