// What a version's library gives on a copy of a site, by a label.
import { withoutDigests } from '../../tools/compat/answers.ts'
import { Site } from '../../tools/compat/site.ts'

const errorFields = ({ name, message, hint, problem, place, outcome, remedy }) => ({
  name,
  message,
  hint,
  problem,
  place,
  outcome,
  remedy
})

const asJson = (answers, site) =>
  JSON.parse(JSON.stringify(answers).replaceAll(site.folder, 'SITE'))

/** The calls that start no node. */
export async function libraryAnswers(library, original) {
  await using site = Site.copyOf(original)
  const chain = site.path('study/chain.yaml')
  const times = [9000, 50000]
  const answers = {
    signature: await library.signature(site.path('study/design.yaml')),
    'component of a chain': await library.component('valve', { chain, times }),
    'component of a home': await library.component('pump', {
      home: site.path('hydraulics'),
      times
    }),
    plain: await library.plain(chain),
    InputError: await library.plain(site.path('missing.yaml')).catch(errorFields)
  }
  return asJson(answers, site)
}

export async function libraryRunAnswers(library, original) {
  await using site = Site.copyOf(original)
  await using running = new AsyncDisposableStack()
  const home = site.path('designer')
  const nodes = {}
  for (const name of ['hydraulics', 'controls']) {
    nodes[name] = await library.startNode({ home: site.path(name) })
    running.defer(nodes[name].stop)
  }
  const chainFile = state => site.chainFile(state, name => nodes[name].addresses[0])
  const answers = {
    startNode: nodes.hydraulics,
    simulate: withoutDigests(await library.simulate(site.path('study/chain.yaml'))),
    run: await library.run(chainFile('approved'), { home }),
    RunError: await library.run(chainFile('pending'), { home }).catch(errorFields)
  }
  return asJson(answers, site)
}

/** For a site that has evidence. */
export async function libraryAuditAnswers(library, original) {
  await using site = Site.copyOf(original)
  const audit = await library.audit(site.path('evidence'), {
    chain: site.path('study/chain.yaml'),
    receipt: site.path('hydraulics-receipt.json'),
    result: site.path('result/result.json')
  })
  return asJson({ audit }, site)
}
