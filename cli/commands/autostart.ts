import { autostartOf, setAutostart } from '../../library/autostart.ts'
import type { Options } from '../options.ts'
import { print, printJson, tell } from '../terminal.ts'

export function autostartCommand(wanted: 'on' | 'off' | undefined, options: Options): void {
  const { home, json } = options
  const state = wanted === undefined ? autostartOf(home) : setAutostart(home, wanted === 'on')
  if (json === true) printJson(state)
  else if (state.on) print(`The node starts when you log in, by ${state.file}`)
  else print('The node does not start when you log in.')
  if (wanted === 'on')
    tell('To start it now, run "survseal node". If you move survseal, run this again.')
}
