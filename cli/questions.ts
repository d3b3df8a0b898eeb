import { createInterface, type Interface } from 'node:readline'
import { printable } from '../views/printable.ts'

/** Questions of yes or no, answered a line each on standard input, from a terminal or not. */
export class Questions implements Disposable {
  #reader: Interface | undefined
  #lines: AsyncIterator<string, undefined> | undefined

  /** Anything but yes is no, and so is the end of the input. */
  async agrees(question: string): Promise<boolean> {
    process.stderr.write(`${printable(question)} [y/N] `)
    this.#reader ??= createInterface({ input: process.stdin, terminal: false })
    this.#lines ??= this.#reader[Symbol.asyncIterator]()
    const { value } = await this.#lines.next()
    // Only a terminal shows the answer, and so ends the line.
    if (value === undefined || !process.stdin.isTTY) process.stderr.write('\n')
    return /^y(es)?$/i.test(value?.trim() ?? '')
  }

  [Symbol.dispose](): void {
    if (this.#reader === undefined) return
    this.#reader.close()
    // A pipe that its writer keeps open would keep this process alive.
    process.stdin.destroy()
  }
}

export const readingQuestion = (type: string): string =>
  `Despite the warnings, is the sheet for ${type} meant exactly as it was read?`
