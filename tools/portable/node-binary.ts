/** Node for another system, from the same npm packages that an installation uses. */
import { hash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import spawn from 'cross-spawn'
import { extract } from 'tar'
import { CHECKOUT } from '../programs.ts'

const CACHE = join(CHECKOUT, 'node_modules/.cache/node-packages')

export interface NodePackage {
  readonly name: string
  readonly version: string
  readonly integrity: string
}

export function lockedPackage(name: string): NodePackage {
  const lock = JSON.parse(readFileSync(join(CHECKOUT, 'package-lock.json'), 'utf8')) as {
    packages: Record<string, Omit<NodePackage, 'name'>>
  }
  const { version, integrity } = lock.packages[`node_modules/${name}`]
  return { name, version, integrity }
}

/** Gives the folder that the package is unpacked in. */
export function fetchPackage({ name, version, integrity }: NodePackage): string {
  const folder = join(CACHE, `${name}-${version}`)
  if (existsSync(folder)) return folder
  mkdirSync(CACHE, { recursive: true })
  const packing = spawn.sync('npm', ['pack', `${name}@${version}`], { cwd: CACHE })
  if (packing.status !== 0)
    throw new Error(`npm could not fetch ${name}: ${String(packing.stderr)}`)
  const file = `${folder}.tgz`
  if (`sha512-${hash('sha512', readFileSync(file), 'base64')}` !== integrity)
    throw new Error(`${name} ${version} is not the package that is recorded`)
  extract({ file, cwd: CACHE, sync: true })
  renameSync(join(CACHE, 'package'), folder)
  return folder
}
