// What a version's library gives on a copy of a site, by a label.
import { Site } from '../../simulations/compat/site.ts'

const errorFields = ({ name, message, hint, problem, place, outcome, remedy }) => ({
  name,
  message,
  hint,
  problem,
  place,
  outcome,
  remedy
})

export async function libraryAnswers(library, original) {
  await using site = Site.copyOf(original)
  await using running = new AsyncDisposableStack()
  const chain = site.path('study/chain.yaml')
  const home = site.path('designer')
  const times = [9000, 50000]
  const nodes = {}
  for (const name of ['hydraulics', 'controls']) {
    nodes[name] = await library.startNode({ home: site.path(name) })
    running.defer(nodes[name].stop)
  }
  const chainFile = state => site.chainFile(state, name => nodes[name].addresses[0])
  const answers = {
    startNode: nodes.hydraulics,
    signature: await library.signature(site.path('study/design.yaml')),
    'component of a chain': await library.component('valve', { chain, times }),
    'component of a home': await library.component('pump', {
      home: site.path('hydraulics'),
      times
    }),
    plain: await library.plain(chain),
    simulate: await library.simulate(chain),
    run: await library.run(chainFile('approved'), { home }),
    RunError: await library.run(chainFile('pending'), { home }).catch(errorFields),
    InputError: await library.plain(site.path('missing.yaml')).catch(errorFields)
  }
  return JSON.parse(JSON.stringify(answers).replaceAll(site.folder, 'SITE'))
}
