import { existsSync, globSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { buildProgram } from '../../cli/program.ts'
import { diagnosticsPage } from '../../tools/manual/diagnostics.ts'
import { blocksOf, PAGES, proseOf, read, ROOT } from '../support/manual.ts'

const FOLDERS = '{cli,page,library,views,simulations,node,config,protocol,reliability,tools}'
const SOURCES = globSync(`${FOLDERS}/**/*.{ts,tsx,yaml}`, { cwd: ROOT })

const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found)
const anchorsOf = page =>
  matches(proseOf(page), /^#+ (.*)/gm).map(heading =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-')
  )

function leadsSomewhere(target) {
  const [path, anchor] = target.split('#')
  return existsSync(join(ROOT, path)) && (anchor === undefined || anchorsOf(path).includes(anchor))
}

const linksOf = page =>
  matches(proseOf(page), /\]\((?!https:)([^)]+)\)/g).map(link =>
    link.startsWith('#') ? page + link : join(dirname(page), link)
  )

test.each(PAGES)('every link of %s leads somewhere', page => {
  expect(linksOf(page).filter(link => !leadsSomewhere(link))).toEqual([])
})

test('the index lists every page', () => {
  const listed = new Set(['README.md', 'docs/README.md', ...linksOf('docs/README.md')])
  expect(PAGES.filter(page => !listed.has(page))).toEqual([])
})

test('every page that the code names exists, and every file that the manual names', () => {
  const pages = SOURCES.flatMap(file => matches(read(file), /\b(docs\/[\w/-]+\.md(?:#[\w-]+)?)/g))
  const files = PAGES.flatMap(page =>
    matches(
      proseOf(page),
      /`((?:cli|page|library|views|node|protocol|reliability|tools|test)\/[\w/.-]+\.ts)`/g
    )
  )
  expect(Math.min(pages.length, files.length)).toBeGreaterThan(3)
  expect([...pages, ...files].filter(target => !leadsSomewhere(target))).toEqual([])
})

test('the list of diagnostics is up to date, and has every warning', () => {
  const page = read('docs/reference/diagnostics.md')
  expect(page).toBe(diagnosticsPage())
  const warning = /(?:\bwarning\(\s*|^ {2}\[(?='[a-z-]+', '(?:warning|note)'))'([a-z-]+)'/gm
  const codes = SOURCES.flatMap(file => matches(read(file), warning))
  expect(codes).toContain('no-average')
  expect(codes.filter(code => !page.includes(`\`${code}\``))).toEqual([])
})

test('the reference has every command and flag, and the examples use no other', () => {
  const withInner = command => [command, ...command.commands.flatMap(withInner)]
  const commands = withInner(buildProgram('', () => undefined))
  const flags = commands.flatMap(({ options }) => options.map(({ long }) => long))
  const reference = read('docs/reference/commands.md')
  const names = [...commands.map(command => command.name()), ...flags]
  expect(names.filter(name => name !== '--version' && !reference.includes(name))).toEqual([])
  const lines = PAGES.flatMap(blocksOf).flatMap(({ code }) => matches(code, /^survseal (.*)/gm))
  const used = lines.flatMap(line => [line.split(' ')[0], ...matches(line, / (--[\w-]+)/g)])
  expect(used.filter(name => !names.includes(name))).toEqual([])
})
