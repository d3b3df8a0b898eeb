// Bundles the page's browser code into dist/browser/. The tests call it too, so that they never meet an old one.
import { build } from 'esbuild'

export async function buildBrowser() {
  const { metafile } = await build({
    entryPoints: [
      { in: 'page/browser/main.tsx', out: 'page' },
      'page/browser/page.css',
      'page/browser/index.html',
      'page/browser/icon.svg'
    ],
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir: 'dist/browser',
    bundle: true,
    format: 'esm',
    target: 'es2022',
    metafile: true,
    minify: true
  })
  return Object.keys(metafile.inputs)
}

export async function setup() {
  await buildBrowser()
}
