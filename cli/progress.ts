/** Each hop's progress: bars that redraw on a terminal, and plain lines in a pipe. */
import type { Watcher } from '../library/watcher.ts'
import type { Options } from './options.ts'
import { type Hop, routesOf, type RunEvent } from '../node/job.ts'
import { formatBytes, formatSeconds } from '../views/number-text.ts'
import { printable } from '../views/printable.ts'
import { tell, warn } from './terminal.ts'

const BAR_WIDTH = 20
const CLEAR_LINE = '\x1b[2K'

export function terminalWatcher({ interruption }: Options): Watcher {
  return {
    onWarning: warn,
    onTableProgress: tableProgress(),
    onEvent: progressDisplay(),
    cancellation: interruption
  }
}

function progressDisplay(): (event: RunEvent) => void {
  const live = process.stderr.isTTY && process.env.TERM !== 'dumb'
  let rows: { title: string; fraction: number; summary?: Hop }[] = []
  let drawn = 0
  let lastTold = 0
  const figures = ({ bytes, seconds }: Hop): string =>
    `${formatBytes(bytes).padStart(9)}  at ${formatSeconds(seconds)}`
  const draw = (): void => {
    const lines = rows.map(({ title, fraction, summary }) => {
      const bar = '█'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '░')
      const line = `${title}  ${bar} ${summary === undefined ? '' : figures(summary)}`
      // A line that wrapped would upset the count of lines to go back over.
      const width = (process.stderr.columns || 80) - 1
      return `${CLEAR_LINE}${line.slice(0, width)}\n`
    })
    const backUp = drawn > 0 ? `\x1b[${drawn}A` : ''
    process.stderr.write(backUp + lines.join(''))
    drawn = lines.length
  }
  return event => {
    if (event.kind === 'notice') {
      tell(event.text)
      return
    }
    if (event.kind === 'accepted') {
      const titles = routesOf(event).map(({ from, to }) => printable(`${from} → ${to}`))
      const width = Math.max(...titles.map(title => title.length))
      rows = titles.map(title => ({ title: title.padEnd(width), fraction: 0 }))
      drawn = 0
      const work =
        event.mode === 'layers' ? 'Working through the layers' : 'Sending the encrypted table'
      tell(`Every manufacturer has accepted. ${work}:`)
    } else if (event.kind === 'progress') {
      const row = rows[event.hop]
      const quarter =
        Math.floor(4 * event.fraction) > Math.floor(4 * row.fraction) && event.fraction < 1
      if (!live && quarter && event.seconds > 10 && event.seconds - lastTold > 2) {
        lastTold = event.seconds
        const percent = `${Math.floor(100 * event.fraction)}%`
        tell(`${row.title} ${percent.padStart(9)}`)
      }
      row.fraction = event.fraction
    } else {
      const row = rows[event.hop]
      row.fraction = 1
      row.summary = event.summary
      if (!live) tell(`${row.title} ${figures(event.summary)}`)
    }
    if (live) draw()
  }
}

const QUIET_MS = 2000

/** Says nothing of work that is soon done. */
export function tableProgress(what = 'Working out the design'): (fraction: number) => void {
  let lastTold = performance.now()
  return fraction => {
    if (performance.now() - lastTold < QUIET_MS) return
    lastTold = performance.now()
    tell(`${what}: ${Math.floor(100 * fraction)}%`)
  }
}
