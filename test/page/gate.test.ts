import { existsSync, readdirSync, symlinkSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CALLS } from '../../page/calls/table.ts'
import { CHAIN, DESIGN } from '../support/enrolment.ts'
import { pageOf } from '../support/page.ts'
import { scratch } from '../support/scratch.ts'

const ASSETS = ['/', '/page.js', '/page.css', '/icon.svg', '/charts.css']
const API = [...Object.keys(CALLS), 'upload/0'].map(name => `/api/${name}`)
const ROUTES = [...ASSETS, ...API, '/report/0', '/../node.yaml']

/** Unlike fetch, this sends whatever Host and path it is given. */
const ask = ({ origin }, method, path, headers = {}) =>
  new Promise((resolve, reject) => {
    const onResponse = response => resolve(response.resume())
    request(origin, { method, path, headers }, onResponse).on('error', reject).end()
  })

async function statuses(page, routes, headers, query = '') {
  const seen = new Set()
  for (const method of ['GET', 'POST', 'OPTIONS'])
    for (const route of routes) {
      const response = await ask(page, method, route + query, headers)
      expect(response.headers['access-control-allow-origin']).toBeUndefined()
      seen.add(response.statusCode)
    }
  return [...seen]
}

test('every route is refused with no secret, another Host or another Origin', async () => {
  const page = await pageOf(scratch())
  const { search, port } = new URL(page.url)
  const other = await pageOf(scratch())
  for (const headers of [{}, { authorization: 'Bearer ' }, other.headers])
    expect(await statuses(page, ROUTES, headers)).toEqual([403])
  const strangers = [
    { host: `rebound.example:${port}` },
    { host: `localhost:${port}` },
    { origin: other.origin },
    { origin: 'null' }
  ]
  for (const stranger of strangers)
    expect(await statuses(page, ROUTES, { ...page.headers, ...stranger }, search)).toEqual([403])
  expect(await page.call('pulse')).toHaveProperty('version')
})

test('the cookie opens the code of the page, and no call', async () => {
  const page = await pageOf(scratch())
  const first = await ask(page, 'GET', `/${new URL(page.url).search}`)
  expect(first.headers['content-security-policy']).toMatch(/default-src 'none'.*script-src 'self';/)
  const [cookie] = first.headers['set-cookie'][0].split(';')
  for (const asset of ASSETS)
    expect((await ask(page, 'GET', asset, { cookie })).statusCode).toBe(200)
  expect(await statuses(page, API, { cookie })).toEqual([403])
  expect(await statuses(page, ['/?secret=stale'], { cookie })).toEqual([403])
})

test('an upload has the limits of its reader, and stays in the home', async () => {
  const around = scratch({ 'home/kept': '' })
  const page = await pageOf(join(around, 'home'))
  const announce = (size, kind) => page.call('announceUpload', { name: 'big.csv', size, kind })
  await expect(announce(2 ** 31, 'table')).rejects.toMatchObject({ code: 'too-large' })
  await expect(announce(2 ** 25, 'document')).rejects.toMatchObject({ code: 'too-large' })
  const id = await announce(3, 'table')
  await expect(page.post(`upload/${id}`, 'longer')).rejects.toMatchObject({ code: 'file-changed' })
  await page.addStudy({ 'chain.yaml': CHAIN, 'design.yaml': DESIGN, '../../../out.txt': 'x' })
  expect(readdirSync(around)).toEqual(['home'])
  expect(existsSync(join(around, 'home/out.txt'))).toBe(false)
})

test('a study that came through the page reads nothing outside its folder', async () => {
  const around = scratch({ 'private.yaml': DESIGN, 'private.csv': 'hours\n10\n20\n' })
  const page = await pageOf(join(around, 'home'))
  for (const design of ['../../../private.yaml', join(around, 'private.yaml')]) {
    const view = await page.addStudy({ 'chain.yaml': CHAIN.replace('design.yaml', design) })
    expect(view.failure.code).toBe('outside-study')
    expect(view.outline).toBeUndefined()
  }
  const { chainFile } = await page.addStudy({ 'chain.yaml': CHAIN })
  symlinkSync(join(around, 'private.yaml'), join(chainFile, '../design.yaml'))
  expect((await page.study()).failure.code).toBe('outside-study')
  const outside = { folder: '../../..', name: 'result.json' }
  await expect(page.call('resultFile', outside)).rejects.toMatchObject({ code: 'outside-study' })
  const draft = { type: 'P', source: 'data', keys: { data: join(around, 'private.csv') } }
  await expect(page.call('previewSheet', { draft })).rejects.toMatchObject({ code: 'missing-file' })
})
