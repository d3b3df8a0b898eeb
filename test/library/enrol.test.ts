import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { briefingText } from '../../cli/proposal-text.ts'
import { loadChain } from '../../config/chain.ts'
import { loadNodeConfig } from '../../config/node-config.ts'
import { accept } from '../../library/enrol/accept.ts'
import { readInvitation } from '../../library/enrol/document-files.ts'
import { spokenFingerprint } from '../../library/enrol/documents.ts'
import { invitationFileNames } from '../../library/enrol/file-names.ts'
import { invite } from '../../library/enrol/invite.ts'
import { join as joinWith } from '../../library/enrol/join.ts'
import { ownAddress } from '../../library/enrol/own-address.ts'
import { proposeJoining } from '../../library/enrol/proposal.ts'
import { tryRoute } from '../../library/enrol/route-trial.ts'
import { addPeer, removePeer } from '../../library/trust.ts'
import { homeAt } from '../../node/home/home.ts'
import { idOf, initialiseHome, newIdentity } from '../../node/home/identity.ts'
import { CHAIN, DESIGN, LIFE_TEST } from '../support/enrolment.ts'
import { testNode } from '../support/nodes.ts'
import { scratch } from '../support/scratch.ts'

const carryOut = (proposal, bounds?) => joinWith(proposal, { bounds })

const text = file => readFileSync(file, 'utf8')
const warned = (code, words) =>
  expect.objectContaining({ code, message: expect.stringContaining(words) })

/** A designer that has invited pads and masters. Nothing listens or dials. */
async function invited({ design = DESIGN, chain = CHAIN, listen = ['127.0.0.1:4100'] } = {}) {
  const folder = scratch({ 'design.yaml': design, 'chain.yaml': chain, 'P.csv': LIFE_TEST })
  const at = (...path) => join(folder, ...path)
  const home = at('carmaker')
  const { id } = await initialiseHome(homeAt(home), 'carmaker', listen)
  const sent = await invite(at('chain.yaml'), { home, out: folder })
  const propose = (name, flags = {}) =>
    proposeJoining(at(`${name}.json`), {
      home: at(name),
      data: [at('P.csv')],
      reply: at(`${name}-reply.json`),
      ...flags
    })
  return {
    at,
    id,
    sent,
    propose,
    joins: async (name, flags, bounds) => carryOut(await propose(name, flags), bounds),
    accepts: (...names) =>
      accept(
        at('chain.yaml'),
        names.map(name => at(`${name}-reply.json`)),
        { home }
      ),
    config: name => loadNodeConfig(at(name, 'node.yaml'))
  }
}

describe('an invitation', () => {
  it("holds that manufacturer's padded terms and nothing else, the same each time", async () => {
    const { at, id, sent } = await invited({ chain: `${CHAIN}pad: { P: 5 }\ntitle: Secret\n` })
    expect(JSON.parse(text(at('pads.json')))).toEqual({
      format: 'survseal invitation',
      version: 1,
      designer: { name: 'carmaker', id, address: `/ip4/127.0.0.1/tcp/4100/p2p/${id}` },
      manufacturer: 'pads',
      terms: { types: [{ name: 'P', count: 5 }], times: [500, 1000], unit: 'hours', precision: 4 },
      signature: expect.any(String)
    })
    expect(sent.invitations[0].fingerprint).toMatch(/^([34679AC-FHJKMNPRTWXY]{4}(-|$)){5}$/)
    expect(await invite(at('chain.yaml'), { home: at('carmaker'), out: at() })).toEqual(sent)
  })

  it('survives mail and Windows, and is refused if it says anything else', async () => {
    const { at, sent } = await invited()
    const original = text(at('pads.json'))
    const read = content => {
      writeFileSync(at('copy.json'), content)
      return readInvitation(at('copy.json'))
    }
    for (const content of [
      Buffer.from(`\ufeff${original.replaceAll('\n', '\r\n')}`, 'utf16le'),
      original.replace(/.{72}/g, '$&\r\n').replace(/^ /gm, '\u00a0')
    ])
      expect(spokenFingerprint(await read(content))).toBe(sent.invitations[0].fingerprint)
    for (const [content, problem] of [
      ['', /not an invitation/],
      ['null', /not an invitation/],
      [original.slice(0, 200), /not the whole/],
      [original.replace('1000', '1001'), /changed since it was signed/],
      [original.replace('"version": 1', '"version": 3'), /newer survseal/],
      [original.replace('"P"', '"\\u001b[2J"'), /damaged: "terms.types/],
      [original.replace('/tcp/', '/udp/'), /damaged: "designer.address/],
      [original + ' '.repeat(2 ** 20), /larger than/]
    ])
      await expect(read(content)).rejects.toThrow(problem)
  })

  it('has a file name that stays in the folder, and differs from the others', () => {
    const names = ['a/b', 'a_b', '../up', 'Pads', 'pads', 'NUL', '..', 'Müller & Co']
    expect(invitationFileNames(names)).toEqual(
      ['a_b-2', 'a_b', '_._up', 'Pads', 'pads-2', '_NUL', '__', 'Müller & Co'].map(n => `${n}.json`)
    )
    expect(Buffer.byteLength(invitationFileNames(['語'.repeat(100)])[0])).toBeLessThan(230)
  })

  it('needs a port that is known', async () => {
    await expect(invited({ listen: ['127.0.0.1:0'] })).rejects.toThrow(/port 0 gives no usable/)
  })
})

describe('--address', () => {
  const read = (given, listen = '/ip4/0.0.0.0/tcp/4100') =>
    ownAddress('id', [listen], undefined, given)

  it.each([
    ['pads.example', '/dns/pads.example/tcp/4100'],
    ['pads.example:80', '/dns/pads.example/tcp/80'],
    ['192.0.2.7:5', '/ip4/192.0.2.7/tcp/5'],
    ['2001:db8::1', '/ip6/2001:db8::1/tcp/4100'],
    ['[2001:db8::1]:5', '/ip6/2001:db8::1/tcp/5'],
    ['https://pads.example/', '/dns/pads.example/tcp/443/tls/ws'],
    ['wss://pads.example:8443', '/dns/pads.example/tcp/8443/tls/ws'],
    ['ws://pads.example', '/dns/pads.example/tcp/80/ws'],
    ['/dns4/pads.example/tcp/1/ws', '/dns4/pads.example/tcp/1/ws']
  ])('%s is %s', (given, address) => {
    expect(read(given).address).toBe(address)
  })

  it.each([
    '',
    'a b',
    '0.0.0.0',
    'a:0',
    'a:70000',
    'ftp://a',
    'wss://a/path',
    '/ip4/1.2.3.4',
    'u:p@a'
  ])('refuses %j', given => {
    expect(() => read(given)).toThrow(/--address/)
  })

  it.each([
    ['a:443', '127.0.0.1/tcp/2/ws', '443/tls/ws', 'wss://a:443'],
    ['a:8443', '127.0.0.1/tcp/2/ws', '8443/ws', 'without TLS'],
    ['a', '127.0.0.1/tcp/2/ws', '2/ws', 'without TLS'],
    ['a:443', '0.0.0.0/tcp/2', '443', 'plain TCP'],
    ['a:443', '0.0.0.0/tcp/443/ws', '443/ws', undefined],
    ['ws://a:443', '127.0.0.1/tcp/2/ws', '443/ws', undefined]
  ])('takes %s in front of %s for %s, and says if that is a guess', (given, own, end, words) => {
    expect(read(given, `/ip4/${own}`)).toEqual({
      address: `/dns/a/tcp/${end}`,
      warnings: words ? [warned('guessed-transport', words)] : []
    })
  })

  it('follows the listener, and warns where they do not fit or it is a guess', () => {
    expect(read('a:1', '/ip4/127.0.0.1/tcp/2/ws').address).toBe('/dns/a/tcp/1/ws')
    expect(read('wss://a').warnings).toEqual([warned('transport-mismatch', '4100/ws')])
    expect(read(undefined).address).not.toContain('0.0.0.0/')
    expect(read(undefined).warnings).toEqual([
      warned(expect.stringMatching(/^(guessed|loopback)-address$/), 'Behind NAT')
    ])
  })
})

describe('joining', () => {
  it('sets up a new home, and changes nothing the second time', async () => {
    const { at, id, joins, config } = await invited()
    const first = await joins('pads', { type: ['P=K-7'], method: ['weibull'] })
    expect(config('pads')).toMatchObject({
      name: 'pads',
      listen: [`/ip4/127.0.0.1/tcp/4100/p2p/${id}/p2p-circuit`],
      peers: [{ name: 'carmaker', id, role: 'designer', types: ['K-7'], names: { P: 'K-7' } }],
      policy: { minProtocol: 2, neighbours: 'any', bounds: false, approval: 'auto' }
    })
    const entry = { data: at('P.csv'), unit: 'hours', method: 'weibull' }
    expect(config('pads').components.get('K-7')).toMatchObject(entry)
    for (const data of [[], [`P=${at('P.csv')}`], [`K-7=${at('P.csv')}`]])
      expect(await joins('pads', { data })).toEqual({ ...first, newKey: false, changes: [] })
  })

  it.each([
    [{ data: [] }, /no data for it/],
    [{ data: ['Q=P.csv'] }, /"Q", which is no type/],
    [{ data: ['P=nowhere.csv'] }, /no such file/],
    [{ data: ['P=a.csv', 'P=b.csv'] }, /given twice/],
    [{ type: ['K-7=P'] }, /no type of the invitation/],
    [{ unit: ['days'] }, /the header of/],
    [{ method: ['best'] }, /not a method/],
    [{ listen: 'pads.example' }, /not an address to listen on/],
    [{ listen: '0' }, /port 0/],
    [{ address: 'pads.example' }, /for a node that listens/],
    [{ name: ' ' }, /is blank/],
    [{ proxy: 'https://u:hunter2@proxy.example' }, /^--proxy must start with http:..,[^:]*$/]
  ])('refuses %j and writes nothing', async (flags, problem) => {
    const { at, joins } = await invited()
    const before = readdirSync(at())
    await expect(joins('pads', flags)).rejects.toThrow(problem)
    expect(readdirSync(at())).toEqual(before)
  })

  it('refuses units that do not convert, the wrong home, and a reply over another file', async () => {
    const { at, joins } = await invited({ chain: CHAIN.replace('hours', 'km') })
    await expect(joins('pads')).rejects.toThrow(/"km" and those of "P" in "hours", which cannot/)
    await expect(joins('pads', { home: at('carmaker') })).rejects.toThrow(/home of the designer/)
    for (const file of ['P.csv', 'pads.json'])
      await expect(joins('pads', { reply: at(file) })).rejects.toThrow(/is not a reply/)
  })

  it('takes a new home away again if the reply cannot be written', async () => {
    const { at, propose } = await invited()
    const reply = join(scratch(), 'reply.json')
    const proposal = await propose('pads', { home: at('a', 'b'), reply })
    rmSync(dirname(reply), { recursive: true })
    await expect(carryOut(proposal)).rejects.toThrow(/cannot write/)
    expect(existsSync(at('a'))).toBe(false)
  })

  it('carries out a proposal that was kept as JSON', async () => {
    const { propose, config } = await invited({ chain: `${CHAIN}confidence: 0.9\n` })
    const proposal = await propose('pads')
    const kept = JSON.parse(JSON.stringify(proposal))
    expect(kept).toEqual(proposal)
    const { changes } = await carryOut(kept, true)
    const all = [...kept.changes, ...kept.readingChanges[0].quiet, ...kept.boundChanges.agreed]
    expect(changes).toEqual(all.map(({ text }) => text))
    expect(config('pads')).toMatchObject({ peers: [{ types: ['P'] }], policy: { bounds: true } })
  })

  it('refuses a proposal once node.yaml has changed, and writes nothing', async () => {
    const { at, propose } = await invited()
    await initialiseHome(homeAt(at('pads')), 'pads', [])
    const proposal = await propose('pads')
    writeFileSync(at('pads', 'node.yaml'), 'name: renamed\n')
    await expect(carryOut(proposal)).rejects.toMatchObject({ code: 'file-changed' })
    expect(text(at('pads', 'node.yaml'))).toBe('name: renamed\n')
    expect(existsSync(at('pads-reply.json'))).toBe(false)
  })

  it('words a hint for the flags, by the code of the refusal', async () => {
    const { at, propose } = await invited()
    await expect(propose('pads', { data: [at('nowhere.csv')] })).rejects.toMatchObject({
      code: 'missing-file',
      hint: expect.stringContaining('--data')
    })
    writeFileSync(at('bare.csv'), LIFE_TEST.replace('Time (h)', 'Time'))
    await expect(propose('pads', { data: [at('bare.csv')] })).rejects.toMatchObject({
      code: 'no-unit',
      problem: expect.stringMatching(/^the invitation's times .* the file states no unit/),
      hint: expect.stringContaining('--unit')
    })
  })

  it('needs --listen where the designer has no address', async () => {
    const { joins } = await invited({ listen: [] })
    await expect(joins('pads')).rejects.toThrow(/--listen is needed/)
    const { id, address } = await joins('pads', { listen: '4101', address: 'pads.example' })
    expect(address).toBe(`/dns/pads.example/tcp/4101/p2p/${id}`)
  })

  it('extends a home and leaves its other designers, limits and comments as they were', async () => {
    const { at, id, joins, propose, config } = await invited({ chain: `${CHAIN}confidence: 0.9\n` })
    const other = idOf(await newIdentity())
    const before = `# Ours
name: Pads Ltd
listen: 127.0.0.1:4200   # opened by IT
peers:
    - name: trucks   # since 2020
      id: ${other}
      role: designer
components:
    M: {probability: 0.1}
policy: {approval: manual, maxTimes: 1}
`
    await initialiseHome(homeAt(at('pads')), 'pads', [])
    writeFileSync(at('pads', 'node.yaml'), before)
    const { warnings, notes } = await propose('pads')
    expect(warnings).toContainEqual(
      warned('over-policy-limit', '"maxTimes: 1", and these terms need 2')
    )
    expect(notes).toEqual([expect.stringContaining('"trucks" could use every type')])
    expect((await joins('pads', {}, true)).address).toMatch(/^.ip4.127.0.0.1.tcp.4200.p2p.\w+$/)
    const lines = text(at('pads', 'node.yaml')).split('\n')
    expect(lines).toEqual(expect.arrayContaining(before.split('\n')))
    expect(config('pads').peers).toMatchObject([
      { id: other, types: ['M'] },
      { id, types: ['P'], policy: { minProtocol: 2, neighbours: 'any', bounds: true } }
    ])

    const home = at('pads')
    await expect(joins('masters', { home })).rejects.toThrow(/"M" is already here/)
    const narrowed = lines.join('\n').replace('neighbours: any', 'neighbours: listed')
    writeFileSync(at('pads', 'node.yaml'), narrowed)
    const { changes } = await joins('masters', { home, data: [] }, true)
    expect(changes).toEqual(['peers > carmaker > types: add M'])
  })

  it('does not let a second designer inherit a bound that was declined', async () => {
    const chain = `${CHAIN}confidence: 0.9\n`
    const [first, second] = [await invited({ chain }), await invited({ chain })]
    await first.joins('pads', {}, true)
    await second.joins('pads', { home: first.at('pads'), data: [] }, false)
    const { policy, peers, listen } = first.config('pads')
    expect(policy.bounds).toBe(true)
    expect(peers[1]).toMatchObject({ name: 'carmaker-2', policy: { bounds: false } })
    expect(listen).toHaveLength(2)
    expect((await second.accepts('pads')).warnings).toEqual([
      warned('bound-declined', 'will refuse')
    ])
  })
})

describe('accepting', () => {
  it.each([
    ['pads', 'masters'],
    ['masters', 'pads']
  ])(
    'carries a hidden manufacturer and the one before it, given %s and then %s',
    async (one, other) => {
      const { at, joins, accepts, config } = await invited()
      const pads = await joins('pads', { listen: '127.0.0.1:4101' })
      const masters = await joins('masters')
      expect((await accepts(one)).waiting).toEqual([other])
      expect(await accepts(other)).toMatchObject({ waiting: [], carried: ['pads', 'masters'] })
      const { relay, peers } = config('carmaker')
      expect(relay).toBe(true)
      expect(peers.map(({ id }) => id).sort()).toEqual([pads.id, masters.id].sort())
      const addresses = loadChain(at('chain.yaml')).manufacturers.map(({ address }) => address)
      expect(addresses).toEqual([pads.address, masters.address])
      expect(text(at('chain.yaml')).replace(/(, |\n +)address: [\w./-]+/g, '')).toBe(CHAIN)
      const files = () => [at('chain.yaml'), at('carmaker', 'node.yaml')].map(text)
      const settled = files()
      await accepts(one, other, one)
      expect(files()).toEqual(settled)
    }
  )

  it('leaves out a manufacturer that comes after the hidden one', async () => {
    const { joins, accepts } = await invited()
    await joins('pads')
    await joins('masters', { listen: '127.0.0.1:4101' })
    expect((await accepts('pads', 'masters')).carried).toEqual(['pads'])
  })

  it('changes nothing unless every reply is right', async () => {
    const [{ at, joins, accepts, config }, stranger] = [await invited(), await invited()]
    await joins('pads')
    const refuses = async problem => {
      await expect(accepts('pads', 'bad')).rejects.toThrow(problem)
      expect(text(at('chain.yaml'))).toBe(CHAIN)
      expect(config('carmaker')).toMatchObject({ relay: false, peers: [] })
      rmSync(reply)
    }
    const reply = at('bad-reply.json')
    await stranger.joins('masters', { reply })
    await refuses(/another designer/)
    await joins('pads', { reply, home: at('impostor') })
    await refuses(/different replies for "pads"/)
    await joins('masters', { reply, home: at('pads') })
    await refuses(/are the same node/)
    writeFileSync(reply, text(at('pads-reply.json')).replace('"pads"', '"masters"'))
    await refuses(/changed since it was signed/)
    writeFileSync(reply, text(at('pads.json')))
    await refuses(/an invitation, not a reply/)
  })

  it('notices a chain that has moved on, and a manufacturer with a new key', async () => {
    const { at, joins, accepts } = await invited()
    await joins('pads')
    const withChain = (from, to) => {
      writeFileSync(at('chain.yaml'), CHAIN.replace(from, to))
      return accepts('pads')
    }
    await expect(withChain('pads', 'linings')).rejects.toThrow(/has only "linings"/)
    await expect(withChain('[P]', '[P, Q]')).rejects.toThrow(/not invited for "Q"/)
    expect((await withChain('1000', '900')).warnings).toEqual([warned('changed-terms', '"times"')])
    await joins('pads', { home: at('new') })
    expect((await accepts('pads')).warnings[0]).toEqual(
      warned('changed-id', 'was another node until now')
    )
  })
})

describe('a lost key', () => {
  async function afterDesignersLoss() {
    const party = await invited()
    const { at, joins, accepts } = party
    const [pads, masters] = [await joins('pads'), await joins('masters')]
    await accepts('pads', 'masters')
    rmSync(at('carmaker', 'identity.key'))
    const { id } = await initialiseHome(homeAt(at('carmaker')), 'carmaker', [])
    await invite(at('chain.yaml'), { home: at('carmaker'), out: at() })
    return {
      ...party,
      pads,
      masters,
      old: party.id,
      listen: [`/ip4/127.0.0.1/tcp/4100/p2p/${id}/p2p-circuit`]
    }
  }

  it("leaves no trace of a designer's, in either order", async () => {
    const { at, joins, accepts, config, masters, old, listen } = await afterDesignersLoss()
    addPeer(at('pads'), { addressOrId: masters.address, name: 'masters', role: 'manufacturer' })
    expect(removePeer(at('pads'), 'carmaker')).toMatchObject({ rerouted: ['masters'] })
    await joins('pads', { data: [] })
    expect((await accepts('pads')).waiting).toEqual(['masters'])
    await joins('masters', { data: [] })
    removePeer(at('masters'), 'carmaker')
    expect((await accepts('masters')).waiting).toEqual([])
    for (const name of ['pads', 'masters']) {
      expect(config(name).listen).toEqual(listen)
      expect(text(at(name, 'node.yaml')) + text(at('chain.yaml'))).not.toContain(old)
    }
  })

  it('clears a relay that is left in "listen" without its peer', async () => {
    const { at, joins, config, old, listen } = await afterDesignersLoss()
    const left = `name: a\nlisten: ${config('pads').listen[0]}\n`
    for (const name of ['pads', 'masters']) writeFileSync(at(name, 'node.yaml'), left)
    await joins('pads')
    expect(config('pads').listen).toEqual(listen)
    removePeer(at('masters'), old)
    expect(config('masters').listen).toEqual([])
  })

  it("of a manufacturer is replaced by the designer's accept", async () => {
    const { at, joins, accepts, config } = await invited()
    await joins('pads')
    await accepts('pads')
    rmSync(at('pads', 'identity.key'))
    const { id } = await joins('pads', { data: [] })
    expect((await accepts('pads')).warnings).toEqual([warned('changed-id', 'no longer a peer')])
    expect(config('carmaker').peers).toMatchObject([{ name: 'pads', id }])
  })
})

it('says where it dials and what stands in the way, and dials nothing for a direct route', async () => {
  const other = await testNode('other')
  const place = other.address.replace(/.p2p.*/, '')
  const { propose } = await invited({ listen: [place] })
  const ways = []
  const trial = async flags => tryRoute(await propose('pads', flags), way => ways.push(way))
  const blocked = words => ({ works: false, warnings: [warned('route-unusable', words)] })
  expect(await trial({ listen: '4101', address: 'pads.invalid' })).toEqual({
    works: null,
    warnings: []
  })
  expect(ways).toEqual([])
  expect(await trial({ listen: `${other.address}/p2p-circuit` })).toEqual({
    works: true,
    warnings: []
  })
  expect(ways).toEqual([other.address])
  expect(await trial({})).toEqual(blocked('has another id'))
  await other.node.stop()
  expect(await trial({})).toEqual(blocked('nothing listens'))
  expect(await trial({ proxy: `http://127.0.0.1:${place.split('/').at(-1)}` })).toEqual(
    blocked('cannot be reached (ECONNREFUSED)')
  )
})

it('shows a manufacturer its services, and leaves the others an invitation that older nodes read', async () => {
  const design = `${DESIGN}service: [{ of: P1, proofTest: 20 days }, { of: P2, repair: 8 h }]\n`
  const { at, sent, propose, joins, accepts } = await invited({
    design,
    chain: `${CHAIN}average: 960\n`
  })
  expect(sent.warnings).toContainEqual(warned('average-adds-times', 'test schedules'))
  expect(['pads', 'masters'].map(name => JSON.parse(text(at(`${name}.json`))).version)).toEqual([
    2, 1
  ])
  expect(briefingText(await propose('pads'))).toMatch(
    /1 × P: proof-tested every 480 hours[^]*1 × P: repaired on failure, in 8 hours[^]*size of that drop/
  )
  await joins('pads')
  expect((await accepts('pads')).warnings.map(({ code }) => code)).not.toContain('changed-terms')
})
