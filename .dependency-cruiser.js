// A folder imports only from those after it in this list.
const layers = [
  'cli',
  'page',
  'library',
  'views',
  'simulations',
  'node',
  'config',
  'protocol',
  'reliability'
]

const rule = (name, from, to) => ({ name, severity: 'error', from, to })

const downwards = layers.map((layer, index) => {
  const above = ['test', 'tools', ...layers.slice(0, index)].join('|')
  return rule(
    `${layer}-imports-only-from-below`,
    { path: `^${layer}/` },
    { path: `^(${above})/|^index\\.ts$` }
  )
})

export default {
  forbidden: [
    rule('no-circles', {}, { circular: true }),
    ...downwards,
    rule('index-is-a-client-of-the-library', { path: '^index\\.ts$' }, { path: '^cli/' }),
    rule(
      'commands-leave-the-work-to-the-library',
      { path: '^cli/' },
      {
        path: '^(simulations|node/(home|designer|daemon)|config/(editing|designs|study))|^(node:)?fs',
        dependencyTypesNot: ['type-only']
      }
    ),
    rule(
      'the-browser-gets-types-and-wording-alone',
      { path: '^page/browser/' },
      {
        pathNot: '^page/browser/|node_modules|/(wording|number-text)\\.ts$',
        dependencyTypesNot: ['type-only']
      }
    ),
    rule(
      'formats-know-nothing-of-reliability',
      { path: '^config/formats/' },
      {
        path: '^(config|protocol|reliability)/',
        pathNot: '^config/formats/|/(input-error|diagnostic)\\.ts$'
      }
    ),
    rule(
      'the-steps-are-on-top-of-protocol',
      { path: '^protocol/(?!layers/)[^/]+/' },
      { path: '^protocol/[^/]+$' }
    ),
    rule(
      'only-seal.ts-touches-node-seal',
      { pathNot: '^protocol/seal/seal\\.ts$' },
      { path: 'node-seal' }
    ),
    rule(
      'mathematics-and-views-use-no-files-or-sockets',
      { path: '^(views|protocol|reliability)/' },
      { path: '^(node:)?(fs|net|http|child_process)|libp2p' }
    )
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    // Imports of types count too.
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default']
    }
  }
}
