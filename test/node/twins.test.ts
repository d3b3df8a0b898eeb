// Two nodes with one key, and all that must not be taken for that.
import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { expect, it, onTestFinished } from 'vitest'
import { parseDestination } from '../../node/network/address.ts'
import { PRESENCE_PROTOCOL, RUN_PROTOCOLS } from '../../node/network/protocols.ts'
import { NO_SETTINGS } from '../../node/settings.ts'
import { idOf, newIdentity } from '../../node/home/identity.ts'
import { peer, testNode } from '../support/nodes.ts'

const never = new AbortController().signal
const TWO = 'two nodes are running with its key'
const PATIENT = { timeout: 20_000 }
const problemsOf = party => party.node.network.problems.join('\n')
const invite = async (from, address) =>
  (await from.node.network.open(parseDestination(address), RUN_PROTOCOLS[2], never)).close()

/** A relay, a designer elsewhere, and a way to start any number of a supplier's nodes. */
async function site() {
  const key = await newIdentity()
  const relay = await testNode('relay', { circuits: true })
  const designer = await testNode('designer', { circuits: true })
  const listed = [relay, designer, { name: 'supplier', id: idOf(key) }]
  const settings = { ...NO_SETTINGS, relay: true, peers: listed.map(one => peer(one, 'designer')) }
  relay.settings = designer.settings = settings
  const supplier = async (listen = [`${relay.address}/p2p-circuit`]) => {
    const warnings = []
    const warn = ({ code }) => warnings.push(code)
    const options = { key, circuits: true, listen, settings: () => settings, warn }
    return { ...(await testNode('supplier', options)), warnings }
  }
  return { relay, designer, supplier }
}

it('gives twins on one relay no run and tells both, until one stops', async () => {
  const { relay, designer, supplier } = await site()
  const first = await supplier()
  await invite(designer, first.address)
  const second = await supplier()
  // The designer's first try is on a kept circuit.
  for (const caller of [relay, designer, designer])
    await expect(invite(caller, first.address)).rejects.toThrow(TWO)
  for (const twin of [first, second]) {
    await expect.poll(() => problemsOf(twin), PATIENT).toContain(`says the peer ${relay.id}`)
    expect(twin.warnings).toContain('twin')
  }
  expect(problemsOf(relay)).toContain(first.node.id)

  await first.node.stop()
  for (const caller of [relay, designer]) await invite(caller, second.address)
  await expect.poll(() => problemsOf(second) + problemsOf(relay), PATIENT).toBe('')
})

it('has the relay carry no new circuit to twins, which stops an older designer too', async () => {
  const { designer, supplier } = await site()
  const [{ address }] = [await supplier(), await supplier()]
  await expect(
    designer.node.network.open(parseDestination(address), PRESENCE_PROTOCOL, never)
  ).rejects.toThrow('its relay will not carry')
  await expect(invite(designer, address)).rejects.toThrow(TWO)
})

it('sees a twin that listens directly, beside one that is relayed', async () => {
  const { relay, supplier } = await site()
  const [, direct] = [await supplier(), await supplier(['/ip4/127.0.0.1/tcp/0'])]
  await expect(invite(relay, direct.address)).rejects.toThrow(TWO)
})

it.runIf(process.platform === 'linux')(
  'sees a copy on this machine that no peer sees',
  async () => {
    const { supplier } = await site()
    const direct = ['/ip4/127.0.0.1/tcp/0']
    const twins = [await supplier(direct), await supplier(direct)]
    for (const twin of twins) await expect.poll(() => problemsOf(twin)).toContain('on this machine')
    await twins[0].node.stop()
    await expect.poll(() => problemsOf(twins[1])).toBe('')
  }
)

it("takes neither one node's two connections nor a command's node for a twin", async () => {
  const { relay, supplier } = await site()
  const both = await supplier(['/ip4/127.0.0.1/tcp/0', `${relay.address}/p2p-circuit`])
  const command = await supplier([])
  await command.node.network.open(parseDestination(relay.address), PRESENCE_PROTOCOL, never)
  for (const address of both.node.network.addresses) await invite(relay, address)
  expect(problemsOf(relay) + problemsOf(both)).toBe('')
  expect([...both.warnings, ...command.warnings]).toEqual([])
})

it('does not take the lingering connection of a node that has ended for a twin', async () => {
  const { relay, supplier } = await site()
  const port = /tcp\/(\d+)/.exec(relay.address)[1]
  const far = connect(Number(port), '127.0.0.1').on('error', () => {})
  // The relay is never told that the near end has closed.
  const server = createServer(near => {
    near.on('error', () => {}).pipe(far, { end: false })
    far.pipe(near)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close())
  const way = relay.address.replace(`tcp/${port}`, `tcp/${server.address().port}`)
  const before = await supplier([`${way}/p2p-circuit`, '/ip4/127.0.0.1/tcp/0'])
  // With a second connection, the relay learns its mark.
  await invite(relay, before.address)
  await before.node.stop()
  const after = await supplier()
  const invited = invite(relay, after.address)
  setTimeout(() => far.destroy(), 500)
  await invited
  expect(problemsOf(relay) + problemsOf(after)).toBe('')
  expect(after.warnings).toEqual([])
})
