/** The program and its global flags. Each command's code is loaded only when it is run. */
import { Command } from 'commander'
import type { Options } from './options.ts'
import { declareComputing } from './usage/computing.ts'
import { declareEnrolling } from './usage/enrolling.ts'
import { declareOperating } from './usage/operating.ts'

export function buildProgram(version: string, interruption: () => AbortSignal): Command {
  const program = new Command('survseal')
    .description(
      "A system's survival curve, from a design and test data that their owners keep secret."
    )
    .version(version)
    .option(
      '--home <dir>',
      'the folder of the key, node.yaml and the log (default: $SURVSEAL_HOME, then ~/.survseal)'
    )
    .option('--json', 'print the result as JSON')
    .configureHelp({ showGlobalOptions: true })
    .addHelpText('after', '\nNew here? Run "survseal open", or read docs/start/overview.md.')
    .exitOverride()
  const command = (usage: string, description: string, ...examples: string[]): Command => {
    const lines = examples.map(example => `  survseal ${example}`)
    return program
      .command(usage)
      .description(description)
      .addHelpText('after', `\nExample:\n${lines.join('\n')}`)
  }
  const options = <Own>(own?: Own): Options & Own => ({
    ...program.opts(),
    ...(own as Own),
    interruption
  })

  declareComputing({ command, options })
  declareEnrolling({ command, options })
  declareOperating({ command, options })
  return program
}
