import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { afterAll } from 'vitest'

const ROOT = join(import.meta.dirname, '../..')

const children = []
afterAll(() => {
  for (const child of children) child.kill('SIGKILL')
})

/** Starts the command from source. `said(pattern)` waits until its output matches. */
export function start(args, options = {}) {
  const child = spawn(process.execPath, [join(ROOT, 'cli/main.ts'), ...args], {
    stdio: ['ignore', 'pipe', 'pipe'],
    ...options
  })
  children.push(child)
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', text => {
      output[name] += text
      child.emit('output')
    })
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }))
  const said = async pattern => {
    while (!pattern.test(output.stdout + output.stderr)) {
      if (!Array.isArray(await Promise.race([once(child, 'output'), ended])))
        throw new Error(`ended without saying ${pattern}: ${output.stderr}`)
    }
  }
  return { child, output, ended, said }
}

export const survseal = (...args) => start(args).ended

export async function json(...args) {
  const { code, stdout, stderr } = await survseal(...args, '--json')
  if (code !== 0) throw new Error(`exit ${code}: ${stderr}`)
  return JSON.parse(stdout)
}

export async function daemon(home) {
  const started = start(['node', '--home', home], { cwd: home })
  await started.said(/\/p2p\/\w+\n[^]*Ready/)
  return { ...started, address: started.output.stdout.split('\n')[0] }
}
