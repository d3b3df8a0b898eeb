// Times exact signatures, from the files to the table.
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { readFaultTree } from '../../config/designs/design-fault-tree.ts'
import { loadDesign } from '../../config/designs/design-table.ts'
import { plural } from '../../config/formats/wording.ts'
import { InputError } from '../../reliability/input-error.ts'

interface Case {
  readonly name: string
  readonly design: () => object
}

function treeCases(folder: string): Case[] {
  const files = readdirSync(folder).filter(file => /\.xml$/i.test(file))
  return files.sort().flatMap(file =>
    [1, 3].map(types => ({
      name: `${basename(file, '.xml')}, ${plural(types, 'type')}`,
      design: () => faultTree(resolve(folder, file), types)
    }))
  )
}

/** `treeFolder` holds Open-PSA files. One that is refused gets no time, and a line on stderr. */
export async function benchSignatures(
  treeFolder?: string
): Promise<{ name: string; seconds: number }[]> {
  const cases = [6, 8].map(side => ({
    name: `${side}x${side} grid, 2 types`,
    design: (): object => grid(side)
  }))
  if (treeFolder !== undefined) cases.push(...treeCases(treeFolder))

  const folder = mkdtempSync(join(tmpdir(), 'survseal-bench-'))
  const file = join(folder, 'design.yaml')
  const results = []
  try {
    for (const { name, design } of cases) {
      try {
        writeFileSync(file, JSON.stringify(design()))
        const start = performance.now()
        await loadDesign(file)
        results.push({ name, seconds: (performance.now() - start) / 1000 })
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        console.error(`${name} is refused: ${error.problem}`)
      }
    }
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
  return results
}

/** From corner to corner, with the types like the squares of a chessboard. */
function grid(side: number): object {
  const indices = [...Array(side).keys()]
  const cell = (row: number, column: number): string =>
    `${(row + column) % 2 === 0 ? 'a' : 'b'}${row * side + column}`
  const lines = indices.flatMap(line => [
    indices.map(step => cell(line, step)),
    indices.map(step => cell(step, line))
  ])
  return {
    types: { A: 'a*', B: 'b*' },
    graph: [
      `s -- ${cell(0, 0)}`,
      ...lines.map(line => line.join(' -- ')),
      `${cell(side - 1, side - 1)} -- t`
    ]
  }
}

/** The types take turns, which spreads each over the whole tree: the costly case for counting. */
function faultTree(file: string, types: number): object {
  const tree = readFaultTree({ files: [file], isNamed: () => false }, () => ({ file }))
  const components = [...tree.used.keys()]
  return {
    types: Object.groupBy(components, (_, index) => `T${(index % types) + 1}`),
    faultTree: file
  }
}
