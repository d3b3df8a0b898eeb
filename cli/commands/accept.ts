import { accept } from '../../library/enrol/accept.ts'
import { diagnosticText } from '../../reliability/diagnostic.ts'
import type { Options } from '../options.ts'
import { formatTable, print, printJson, tell, warn } from '../terminal.ts'

export async function acceptCommand(
  chainFile: string,
  replyFiles: readonly string[],
  options: Options
): Promise<void> {
  const outcome = await accept(chainFile, replyFiles, options)
  const { accepted, waiting, carried, daemonRunning, warnings } = outcome
  warnings.forEach(warn)
  if (options.json === true) {
    printJson({ ...outcome, warnings: warnings.map(diagnosticText) })
    return
  }
  const rows = accepted.map(({ name, fingerprint, relayed, address }) => [
    name,
    fingerprint,
    relayed ? 'through a relay' : `at ${address}`
  ])
  print(formatTable([['manufacturer', 'fingerprint', 'reached'], ...rows]))
  tell(`\nTheir addresses are in ${chainFile}.`)
  tell('Anyone who has seen an invitation can reply, so compare each fingerprint by telephone.')
  if (carried.length > 0) {
    const state = daemonRunning ? 'It is, and needs no restart.' : 'It is not: start it.'
    tell(
      `This node is the relay for ${carried.join(', ')}, so "survseal node" must be running. ${state}`
    )
  }
  tell(
    waiting.length > 0
      ? `Yet to reply: ${waiting.join(', ')}.`
      : 'Everyone has replied. Next is "survseal run".'
  )
}
