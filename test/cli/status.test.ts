import {
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync
} from 'node:fs'
import { userInfo } from 'node:os'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { daemon, json, survseal } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

const [designer, home] = [
  scratch({ 'design.yaml': 'types: { P: [a] }\nblocks: { series: [a] }\n' }),
  scratch({ 'P.csv': 'time,survival\n0,1\n1,0.5\n' })
]
const { id } = await json('init', '--name', 'carmaker', '--listen', '4100', '--home', designer)
await json('init', '--name', 'pads', '--home', home)
const SOUND = {
  name: 'pads',
  listen: '127.0.0.1:0',
  peers: [{ name: 'carmaker', id, role: 'designer' }],
  components: { P: { curve: 'P.csv' } }
}
const configure = changes =>
  writeFileSync(join(home, 'node.yaml'), JSON.stringify({ ...SOUND, ...changes }))
const check = async () => {
  const { code, stdout } = await survseal('status', '--check', '--json', '--home', home)
  return { code, problems: JSON.parse(stdout).problems }
}
const failing = text => ({ code: 1, problems: [expect.stringContaining(text)] })
const log = () => readFileSync(join(home, 'log.jsonl'), 'utf8')
let node

it('takes a bare port to listen on', () => {
  expect(readFileSync(join(designer, 'node.yaml'), 'utf8')).toContain(
    'listen: ["/ip4/0.0.0.0/tcp/4100"]'
  )
})

it('fails --check while the daemon is down or cannot be reached, and passes it when it could serve', async () => {
  configure({ listen: [] })
  expect((await survseal('status', '--check', '--home', home)).code).toBe(1)
  const hidden = await daemon(home)
  expect(await check()).toEqual(failing('no way to be reached'))
  hidden.child.kill()
  await hidden.ended
  configure({})
  node = await daemon(home)
  expect(await check()).toEqual({ code: 0, problems: [] })
})

it('names a trusted type that has no component', async () => {
  configure({ peers: [{ ...SOUND.peers[0], types: ['P', 'Q'] }] })
  expect(await check()).toEqual(failing('carmaker may use "Q", but there is no such component'))
  configure({})
})

it.skipIf(!existsSync('/dev/full'))(
  'names a full disk and a damaged count, until they are mended',
  async () => {
    const [file, aside] = ['log.jsonl', 'aside'].map(name => join(home, name))
    renameSync(file, aside)
    symlinkSync('/dev/full', file)
    expect(await check()).toEqual(failing('the disk is full'))
    renameSync(aside, file)
    mkdirSync(join(home, 'usage'))
    writeFileSync(join(home, 'usage', `${id}.json`), 'x')
    expect(await check()).toEqual(failing('is damaged'))
    rmSync(join(home, 'usage'), { recursive: true })
    expect((await check()).code).toBe(0)
  }
)

it('logs whose data changed, and a proxy without its password', async () => {
  writeFileSync(join(home, 'P.csv'), 'time,survival\n0,1\n1,0.6\n')
  configure({ proxy: 'http://me:hunter2@127.0.0.1:1' })
  await expect.poll(log, { timeout: 30_000 }).toMatch(/now proxy: 127.0.0.1:1[^]*for the type ..P/)
  expect(await check()).toEqual(failing('the proxy 127.0.0.1:1 cannot be reached'))
  for (const broken of [
    'me:hunter2@proxy:1',
    'http://me:hunter2#@proxy',
    ['http://me:hunter2@proxy', 1]
  ]) {
    configure({ proxy: broken })
    expect((await check()).problems[0]).toMatch(/node.yaml, line 1: .*"proxy"/)
  }
  for (const line of [
    'proxy: "http://me:hunter2@proxy',
    'proxy: http://me: hunter2@proxy',
    'proxy http://me:hunter2@proxy',
    'proxy:http://me:hunter2@proxy',
    'proxy:http://me:hunter2@proxy:',
    '  proxy:http://me:hunter2@proxy',
    'listen: http://me:hunter2@proxy'
  ]) {
    writeFileSync(join(home, 'node.yaml'), `name: pads\nrelay: false\n${line}\n`)
    expect((await check()).code).toBe(1)
  }
  expect(log() + node.output.stderr).not.toContain('hunter2')
})

it('hands a waiting request to a program, with no shell, and logs who approved it', async () => {
  const keep = 'fs.writeFileSync(process.argv[1], fs.readFileSync(0))'
  configure({
    policy: { approval: 'manual' },
    onRequest: [process.execPath, '-e', keep, '$HOME; got']
  })
  const chain = join(designer, 'chain.yaml')
  writeFileSync(
    chain,
    `design: design.yaml\ntimes: [1]\nchain: [{ name: pads, types: [P], address: ${node.address} }]\n`
  )
  expect((await survseal('run', chain, '--home', designer)).code).toBe(3)
  const got = () => JSON.parse(readFileSync(join(home, '$HOME; got'), 'utf8'))
  await expect
    .poll(got, { timeout: 30_000 })
    .toMatchObject({ state: 'pending', designer: 'carmaker', terms: { designer: id } })
  await json('approve', got().id, '--home', home)
  expect(JSON.parse(log().trim().split('\n').at(-1))).toMatchObject({
    event: 'approved',
    user: expect.stringContaining(userInfo().username)
  })
})
