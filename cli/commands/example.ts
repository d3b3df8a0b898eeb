import { join } from 'node:path'
import { copyExample } from '../../library/example.ts'
import type { Options } from '../options.ts'
import { print, printJson } from '../terminal.ts'

export function exampleCommand(name: string, folder: string, options: Options): void {
  const files = copyExample(name, folder)
  if (options.json === true) {
    printJson({ files: files.map(file => join(folder, file)) })
    return
  }
  print(
    `Copied ${files.join(', ')}. The test data are simulated.\n` +
      `Try: survseal simulate ${join(folder, 'chain.yaml')}`
  )
}
