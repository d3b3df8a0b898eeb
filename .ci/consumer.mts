// A user's program. .ci/package compiles it against the installed package, and runs it.
import {
  audit,
  component,
  InputError,
  plain,
  run,
  RunError,
  signature,
  simulate,
  startNode,
  type SurvivalCurve
} from 'survseal'

function check(holds: boolean, what: string): void {
  if (!holds) throw new Error(`wrong: ${what}`)
}

const table = await signature('cooling/design.yaml')
check(table.probability.length === 4 * 4 * 3 * 3, 'signature')
check(
  (await component('pump', { chain: 'cooling/chain.yaml', times: [1000] })).tested === 80,
  'component'
)

const exact: SurvivalCurve = await plain('cooling/chain.yaml')
const simulated = await simulate('cooling/chain.yaml', { evidence: 'evidence' })
check((await audit('evidence', { chain: 'cooling/chain.yaml' })).passed, 'audit')
check(
  exact.survival.every(
    (value, time) => Math.abs(value - simulated.survival[time]) <= simulated.errorBound
  ),
  'simulate'
)
check(
  (await plain('missing.yaml').catch((error: unknown) => error)) instanceof InputError,
  'bad input'
)

const designer = await startNode({ home: 'designer', init: { name: 'designer' } })
check(designer.id.startsWith('12D3'), 'startNode')
const failure: unknown = await run('nobody.yaml', { home: 'designer' }).catch(
  (error: unknown) => error
)
check(failure instanceof RunError && failure.outcome === 'failed', 'run')
await designer.stop()
console.log('The library works.')
