/** The browser's way to its node. */
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import type { Download } from '../calls/call.ts'
import type { CALLS } from '../calls/table.ts'

type Calls = typeof CALLS
export type Name = keyof Calls
export type Input<N extends Name> = Parameters<Calls[N]['handle']>[0]
export type Output<N extends Name> = Awaited<ReturnType<Calls[N]['handle']>>
export type Pulse = Output<'pulse'>

const SECRET = 'secret'

/** Unlike a cookie, this storage belongs to one port. The secret dies when the program stops. */
export function takeSecret(): void {
  const given = new URLSearchParams(location.search).get(SECRET)
  if (given !== null) localStorage.setItem(SECRET, given)
  history.replaceState(null, '', `/${location.hash}`)
}

class Refused extends Error {
  readonly diagnostic: Diagnostic

  constructor(diagnostic: Diagnostic) {
    super(diagnostic.message)
    this.diagnostic = diagnostic
  }
}

export function diagnosticOf(error: unknown): Diagnostic {
  if (error instanceof Refused) return error.diagnostic
  const message =
    'survseal is not running, or has been started anew. Start it, and use the page that opens.'
  return { code: 'unreachable', severity: 'error', message, affectsCurve: false }
}

async function post(path: string, body: BodyInit): Promise<unknown> {
  const headers = { authorization: `Bearer ${localStorage.getItem(SECRET)}` }
  const response = await fetch(`/api/${path}`, { method: 'POST', headers, body })
  const value: unknown = await response.json()
  if (!response.ok) throw new Refused(value as Diagnostic)
  return value ?? undefined
}

export async function ask<N extends Name>(name: N, input: Input<N>): Promise<Output<N>> {
  return (await post(name, JSON.stringify(input))) as Output<N>
}

export async function upload(file: File, kind: Input<'announceUpload'>['kind']): Promise<string> {
  const id = await ask('announceUpload', { name: file.name, size: file.size, kind })
  const bytes = await file.arrayBuffer().catch(() => {
    const message = 'this cannot be read. If it is a folder, choose the files inside it.'
    const place = { file: file.name }
    throw new Refused({
      code: 'unreadable-file',
      severity: 'error',
      message,
      place,
      affectsCurve: false
    })
  })
  await post(`upload/${id}`, bytes)
  return id
}

export function save({ name, text }: Download): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  URL.revokeObjectURL(href)
}
