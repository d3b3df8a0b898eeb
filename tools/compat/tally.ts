/** Counts checks, and prints a line for each. */
export class Tally {
  passed = 0
  failed = 0

  /** It passes unless `work` throws. */
  async check(name: string, work: () => unknown): Promise<void> {
    try {
      await work()
      this.passed++
      console.log(`ok    ${name}`)
    } catch (error) {
      this.fail(name, error)
    }
  }

  fail(name: string, error: unknown): void {
    const cause = error instanceof Error ? error.message : String(error)
    this.failed++
    console.log(`FAIL  ${name}\n${cause.trimEnd().replace(/^/gm, '        ')}`)
  }
}
