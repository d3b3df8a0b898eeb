// Bundles the product into dist/. One bundle loads in a third of the time that its modules take,
// and fixes the version of every library, some of whose internals we rely on.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync
} from 'node:fs'
import { dirname, join } from 'node:path'
import { build } from 'esbuild'
import typescript from 'typescript'
import { buildBrowser } from './build-browser.js'

// They lie side by side in dist/, as each finds those that it starts in its own folder.
const ENTRIES = [
  'index.ts',
  'cli/main.ts',
  'library/public/bundled-node.ts',
  'library/public/host.ts',
  'node/threads/data-thread.ts',
  'node/threads/seal-thread.ts',
  'page/tasks/helper-process.ts',
  'simulations/party-process.ts'
]
const PUBLIC_TYPES = [
  'index.ts',
  'library/public/types.ts',
  'node/run-error.ts',
  'reliability/input-error.ts'
]
const SEAL_BINARY = 'node_modules/node-seal/dist/seal_allows.wasm'

async function bundle() {
  const { metafile } = await build({
    entryPoints: ENTRIES,
    entryNames: '[name]',
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node22',
    inject: ['./node22-stacks.js'],
    metafile: true,
    minify: true,
    // Libraries written as CommonJS require Node's own modules.
    banner: {
      js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);"
    }
  })
  copyFileSync(SEAL_BINARY, 'dist/seal_allows.wasm')
  return Object.values(metafile.outputs).flatMap(output => Object.keys(output.inputs))
}

function writeTypes() {
  for (const file of PUBLIC_TYPES) {
    const { outputText, diagnostics } = typescript.transpileDeclaration(
      readFileSync(file, 'utf8'),
      { fileName: file, reportDiagnostics: true }
    )
    if (diagnostics.length > 0)
      throw new Error(
        `${file}: ${typescript.flattenDiagnosticMessageText(diagnostics[0].messageText, ' ')}`
      )
    const target = join('dist', file.replace(/ts$/, 'd.ts'))
    mkdirSync(dirname(target), { recursive: true })
    writeFileSync(target, outputText)
  }
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(
    readFileSync(join(folder, 'package.json'), 'utf8')
  )
  const files = readdirSync(folder).filter(file => /^(licen[cs]e|notice|copying)/i.test(file))
  if (license === undefined && files.length === 0) throw new Error(`${name} states no licence`)
  const texts = files.map(file => readFileSync(join(folder, file), 'utf8').trim())
  const credit = author === undefined ? '' : `, by ${author.name ?? author}`
  return [`${name} ${version} (${license ?? 'see below'})${credit}`, ...texts].join('\n\n')
}

function writeNotices(inputs) {
  const folders = new Set(inputs.map(file => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0]))
  const packages = [...folders].filter(
    folder => folder !== undefined && existsSync(join(folder, 'package.json'))
  )
  const notices = [readFileSync('NOTICE', 'utf8').trim(), ...new Set(packages.map(noticeOf).sort())]
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', `${notices.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`)
}

rmSync('dist', { recursive: true, force: true })
writeNotices([...(await bundle()), ...(await buildBrowser())])
writeTypes()
