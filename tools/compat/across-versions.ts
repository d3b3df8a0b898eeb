/** Runs, checks, refusals and approvals between a release's daemons and today's. */
import assert from 'node:assert/strict'
import { appendFileSync, cpSync, mkdtempDisposableSync, readFileSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { parse, stringify } from 'yaml'
import type { RunResult } from '../../node/job.ts'
import type { Curve } from '../../reliability/curve.ts'
import { checkedDifference } from '../accuracy.ts'
import type { Daemon } from '../daemons.ts'
import { exampleChain } from '../../simulations/examples.ts'
import { printed, type Program } from '../programs.ts'
import { type Release, releasedProgram } from '../release.ts'
import { asOwner, MixedChain, type Route } from './mixed-chain.ts'
import type { Requests } from './site.ts'
import type { Tally } from './tally.ts'

const REFUSED = 3

/** Later smoothing corrects the first release's, so only without it do all give one curve. */
function unsmoothedCopy(example: string, scratch: string): string {
  const file = join(scratch, example, 'chain.yaml')
  cpSync(dirname(exampleChain(example)), dirname(file), { recursive: true })
  const chain = parse(readFileSync(file, 'utf8')) as { components: Record<string, object> }
  for (const entry of Object.values(chain.components))
    if ('data' in entry && !('method' in entry)) Object.assign(entry, { smoothing: 0 })
  // The first release knows neither of these keys.
  writeFileSync(file, stringify({ ...chain, title: undefined, mission: undefined }))
  return file
}

/** The same study, with repair for the components that match. */
function withRepair(chainFile: string, of: string): string {
  const folder = `${dirname(chainFile)}-${of[0]}`
  cpSync(dirname(chainFile), folder, { recursive: true })
  appendFileSync(join(folder, 'design.yaml'), `\nservice: [{ of: "${of}", repair: 0.1 }]\n`)
  return join(folder, 'chain.yaml')
}

/** One designer's dealings over one study and route. */
class Dealings {
  readonly title: string
  readonly #mixed: MixedChain
  readonly #designer: Daemon
  readonly #chainFile: string
  readonly #route: Route

  constructor(mixed: MixedChain, designer: Daemon, chainFile: string, route: Route) {
    const versions = route.map(([daemon]) => daemon.program.name)
    this.title = `${designer.program.name} designs for ${versions.join(' → ')}`
    this.#mixed = mixed
    this.#designer = designer
    this.#chainFile = chainFile
    this.#route = route
  }

  async expectCurve(plain: Curve): Promise<RunResult> {
    const outcome = await this.#mixed.ask(this.#designer, 'run', this.#chainFile, this.#route)
    const result = printed<RunResult>(outcome)
    checkedDifference(result, plain)
    return result
  }

  /** All accept, except that `objector` has the given status. */
  async expectVerdicts(objector?: Daemon, objection?: string): Promise<void> {
    const outcome = await this.#mixed.ask(this.#designer, 'check', this.#chainFile, this.#route)
    const { manufacturers } = printed<{ manufacturers: { status: string }[] }>(
      outcome,
      objector ? REFUSED : 0
    )
    const expected = this.#route.map(([daemon]) => (daemon === objector ? objection : 'accepts'))
    assert.deepEqual(
      manufacturers.map(({ status }) => status),
      expected
    )
  }

  /** Gives the error's text, which must name the manufacturer. */
  async expectRefusal(objector: Daemon): Promise<string> {
    const { code, stderr } = await this.#mixed.ask(
      this.#designer,
      'run',
      this.#chainFile,
      this.#route
    )
    assert.equal(code, REFUSED, `exit code ${code}: ${stderr}`)
    assert.match(stderr, new RegExp(`error: .*${objector.name}`))
    return stderr
  }
}

async function underPolicy(
  manufacturer: Daemon,
  policy: object,
  work: () => Promise<void>
): Promise<void> {
  const adopt = (given: object): void => {
    manufacturer.settings.policy = given
    manufacturer.writeSettings()
  }
  adopt(policy)
  await work().finally(() => adopt({}))
}

async function refusal(dealings: Dealings, manufacturer: Daemon): Promise<void> {
  await underPolicy(manufacturer, { maxTimes: 7 }, async () => {
    await dealings.expectVerdicts(manufacturer, 'refuses')
    assert.match(await dealings.expectRefusal(manufacturer), /maxTimes: 7/)
  })
}

async function needsProtocol2(
  dealings: Dealings,
  manufacturer: Daemon,
  { protocol }: Release
): Promise<void> {
  await underPolicy(manufacturer, { minProtocol: 2 }, async () => {
    if (protocol >= 2) return dealings.expectVerdicts()
    await dealings.expectVerdicts(manufacturer, 'refuses')
    assert.match(await dealings.expectRefusal(manufacturer), /refused: .*its policy/)
  })
}

async function approval(dealings: Dealings, manufacturer: Daemon, plain: Curve): Promise<void> {
  await underPolicy(manufacturer, { approval: 'manual' }, async () => {
    await dealings.expectVerdicts(manufacturer, 'needs approval')
    const told = await dealings.expectRefusal(manufacturer)
    const { requests } = printed<Requests>(await asOwner(manufacturer, 'requests'))
    assert.equal(requests.length, 1)
    const shortId = requests[0].id.slice(0, 8)
    assert.match(told, new RegExp(shortId))
    printed(await asOwner(manufacturer, 'approve', shortId))
    await dealings.expectCurve(plain)
  })
}

export async function checkAcrossVersions(
  tally: Tally,
  release: Release,
  today: Program
): Promise<void> {
  const old = releasedProgram(release)
  using scratch = mkdtempDisposableSync(join(tmpdir(), 'survseal-'))
  const braking = unsmoothedCopy('braking', scratch.path)
  const firewater = unsmoothedCopy('firewater', scratch.path)
  await using mixed = new MixedChain()
  const [oldDesigner, newDesigner, oldA, oldB, newA, newB] = await Promise.all([
    mixed.add('old-designer', 'designer', old),
    mixed.add('new-designer', 'designer', today),
    mixed.add('old-a', 'manufacturer', old),
    mixed.add('old-b', 'manufacturer', old),
    mixed.add('new-a', 'manufacturer', today),
    mixed.add('new-b', 'manufacturer', today)
  ])
  const oldOutside: Route = [
    [oldA, 'C'],
    [newA, 'H'],
    [newB, 'M'],
    [oldB, 'P']
  ]
  const newOutside: Route = [
    [newA, 'H'],
    [oldA, 'C'],
    [oldB, 'P'],
    [newB, 'M']
  ]
  const suppliers: Route = [
    [oldA, 'pump'],
    [newA, 'detector'],
    [oldB, 'valve']
  ]
  mixed.supply(braking, oldOutside)
  mixed.supply(firewater, suppliers)
  await mixed.start()
  const plain = printed<Curve>(await old.run('plain', braking, '--json'))

  for (const [designer, other] of [
    [oldDesigner, newA],
    [newDesigner, oldA]
  ]) {
    const both = [oldOutside, newOutside].map(
      route => new Dealings(mixed, designer, braking, route)
    )
    for (const dealings of both)
      await tally.check(`${dealings.title}: the curve`, async () => {
        // The first release's result names no protocol.
        const { protocol = 1 } = await dealings.expectCurve(plain)
        assert.equal(protocol, release.protocol)
      })
    const [dealings] = both
    const { title } = dealings
    await tally.check(`${title}: check`, async () => dealings.expectVerdicts())
    await tally.check(`${title}: ${other.program.name} refuses`, async () =>
      refusal(dealings, other)
    )
    await tally.check(`${title}: minProtocol`, async () => needsProtocol2(dealings, newA, release))
    await tally.check(`${title}: ${other.program.name} approves by hand`, async () =>
      approval(dealings, other, plain)
    )
  }

  const [ofOld, ofNew] = ['C*', 'H*'].map(of => withRepair(braking, of))
  await tally.check(`a service for ${old.name} names who must upgrade`, async () => {
    const told = await new Dealings(mixed, newDesigner, ofOld, oldOutside).expectRefusal(oldA)
    assert.match(told, /Ask old-a to upgrade/)
  })
  await tally.check(`a service for today's node, in a chain with ${old.name}`, async () => {
    const dealings = new Dealings(mixed, newDesigner, ofNew, oldOutside)
    if (release.protocol === 1) assert.match(await dealings.expectRefusal(oldA), /upgrade/)
    else await dealings.expectCurve(printed<Curve>(await today.run('plain', ofNew, '--json')))
  })

  await tally.check(`a run in layers with ${old.name} names who must upgrade`, async () => {
    const inLayers = join(dirname(braking), 'layers.yaml')
    writeFileSync(inLayers, `${readFileSync(braking, 'utf8')}mode: layers\n`)
    const told = await new Dealings(mixed, newDesigner, inLayers, oldOutside).expectRefusal(oldA)
    assert.match(told, /old-a .* cannot run in layers[^]*Ask old-a to upgrade/)
  })

  // The first release cannot read this design, but its manufacturers must be able to serve it.
  const ownParts = new Dealings(mixed, newDesigner, firewater, suppliers)
  await tally.check(`${ownParts.title}: the curve of a design with own parts`, async () => {
    await ownParts.expectCurve(printed<Curve>(await today.run('plain', firewater, '--json')))
  })
}
