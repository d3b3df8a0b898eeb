// A page that is served by this process, and called as its browser would.
import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { expect, onTestFinished, vi } from 'vitest'
import { servePage } from '../../page/server.ts'

export async function pageOf(home, chainFile = undefined) {
  const served = await servePage({ home, chainFile, onNodeEvent: () => {} })
  onTestFinished(() => served[Symbol.asyncDispose]())
  const { origin, searchParams } = new URL(served.url)
  const headers = { authorization: `Bearer ${searchParams.get('secret')}` }
  const post = async (name, body) => {
    const response = await fetch(`${origin}/api/${name}`, { method: 'POST', headers, body })
    const value = await response.json()
    if (!response.ok) throw Object.assign(new Error(value.message), value)
    return value
  }
  const call = (name, input = {}) => post(name, JSON.stringify(input))
  const upload = async (name, content) => {
    const bytes = Buffer.from(content)
    const id = await call('announceUpload', { name, size: bytes.length, kind: 'table' })
    await post(`upload/${id}`, bytes)
    return id
  }
  const drop = file => upload(basename(file), readFileSync(file))
  const study = async () =>
    vi.waitFor(
      async () => {
        await call('pulse')
        const view = await call('study')
        expect(view.isReading).toBe(false)
        return view
      },
      { timeout: 60_000, interval: 100 }
    )
  const addStudy = async files => {
    const uploads = Object.entries(files).map(async ([path, text]) => ({
      upload: await upload(path, text),
      path: path.split('/')
    }))
    await call('addStudy', { name: 'study', files: await Promise.all(uploads) })
    return study()
  }
  return { url: served.url, origin, headers, post, call, upload, drop, study, addStudy }
}
