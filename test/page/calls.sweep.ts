import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CHAIN, DESIGN, LIFE_TEST } from '../support/enrolment.ts'
import { pageOf } from '../support/page.ts'
import { parties, TRUE_SURVIVAL, until } from '../support/queue.ts'
import { scratch } from '../support/scratch.ts'

test('a design is drawn again when it is saved, and keeps its picture while it is broken', async () => {
  const folder = scratch({ 'chain.yaml': CHAIN, 'design.yaml': DESIGN })
  const page = await pageOf(scratch(), join(folder, 'chain.yaml'))
  const makers = ({ outline }) => outline.picture.boxes.map(({ name, maker }) => [name, maker])
  expect(makers(await page.study()).slice(2)).toEqual([
    ['M1', 1],
    ['P1', 0],
    ['P2', 0]
  ])
  const types = 'types: { M: [M1], P: [P1] }\n'
  writeFileSync(join(folder, 'design.yaml'), `${types}blocks: { series: [M1, P1] }\n`)
  const saved = await page.study()
  expect(saved.outline.picture.kind).toBe('block diagram')
  writeFileSync(join(folder, 'design.yaml'), `${types}blocks: { series: [M1, P1\n`)
  const broken = await page.study()
  expect(broken.failure.place.file).toMatch(/design.yaml$/)
  expect(broken.outline).toEqual(saved.outline)
})

test('data are replaced only by a sheet that can be read', async () => {
  const settings =
    'version: 1\nname: pads\nlisten: []\ncomponents:\n  P: { data: old.csv, unit: hours }\n'
  const home = scratch({ 'node.yaml': settings, 'old.csv': LIFE_TEST })
  const page = await pageOf(home)
  const [kept] = await page.call('entries')
  const replace = async text => {
    const draft = { ...kept, upload: await page.upload('new.csv', text) }
    return page.call('replaceEntry', { draft, hasConfirmed: false })
  }
  await expect(replace('Time (h),State\n10,F\n20,mislaid\n')).rejects.toThrow(/mislaid/)
  const rate = { type: 'P', source: 'figures', keys: { distribution: 'exponential', rate: 5e-6 } }
  await expect(page.call('replaceEntry', { draft: rate, hasConfirmed: true })).rejects.toThrow(
    'no unit'
  )
  expect(readFileSync(join(home, 'node.yaml'), 'utf8')).toBe(settings)
  await replace(LIFE_TEST.replace('S,30', 'S,70'))
  expect(await page.call('entries')).toMatchObject([{ type: 'P', file: 'data/new.csv' }])
  expect(readFileSync(join(home, 'data/new.csv'), 'utf8')).toContain('S,70')
})

test('a run that is queued on the page becomes a past result, whose report opens once', async () => {
  await using daemons = await parties()
  const page = await pageOf(daemons.designer.home.folder, daemons.chainFile)
  const queue = chainFile => page.call('queue', { chainFile, keepsEvidence: false })
  await page.study()
  await expect(queue('another.yaml')).rejects.toThrow('another study')
  await queue(daemons.chainFile)
  const runs = async () => (await page.call('queuedRuns')).runs
  await until(async () => expect((await runs())[0].waitingFor).toHaveLength(3))
  await page.call('restartNode')
  await Promise.all(daemons.makers.map(maker => maker.start()))
  await until(async () => expect((await runs())[0].state).toBe('done'))
  const [{ folder }] = await runs()
  const { text } = await page.call('resultFile', { folder, name: 'result.json' })
  expect(JSON.parse(text).survival).toEqual(TRUE_SURVIVAL.map(value => expect.closeTo(value, 3)))
  const report = page.origin + (await page.call('report', { folder }))
  const open = () => fetch(report, { headers: page.headers })
  expect((await open()).headers.get('content-security-policy')).toContain('sandbox')
  expect((await open()).status).toBe(403)
})

test('a dropped study opens at chain.yaml, and its files keep their names', async () => {
  const page = await pageOf(scratch())
  const chain = CHAIN.replace('design.yaml', '-40C.yaml')
  const view = await page.addStudy({
    'chain-old.yaml': CHAIN,
    'chain.yaml': chain,
    '-40C.yaml': DESIGN
  })
  expect(view.chainFile).toMatch(/chain\.yaml$/)
  expect(view.failure).toBeUndefined()
})
