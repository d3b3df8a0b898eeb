import { dateReader } from '../../../formats/dates.ts'
import { cellAt } from '../../../formats/tables/table.ts'
import { InputError } from '../../../../reliability/input-error.ts'
import type { Rule } from '../../../rule.ts'
import { holdsDates } from '../../../sheets/contents.ts'
import type { Column } from '../../../sheets/sheet.ts'
import { plainWords } from '../../../sheets/words.ts'
import { anyOf, hasRole } from '../../times/headings.ts'
import type { LifeFrame } from '../types.ts'

const JOB = anyOf(
  'work_?orders? wo wonum order job ticket notification incident outages? downtime down ' +
    'breakdown malfunction malfunct stoppage repairs? repaired restored maintenance auftrag'
)
const SPELL = anyOf('duration down downtime outage repair labou?r work actual dauer')
const INSTALLATION = anyOf('install\\w* fitted commission\\w* einbau\\w*')
const SAMPLE = 200
/** Parts are in service for most of the time that their records span, and under repair for little. */
const BRIEF = 0.02

export const workOrders: Rule<LifeFrame> = {
  code: 'work-orders',
  about: 'The sheet lists repairs or outages, whose lengths are no lifetimes.',
  *check(sheet) {
    const { rows, columns, declared } = sheet
    const called = (words: RegExp, among = columns): Column[] =>
      among.filter(({ name }) => words.test(plainWords(name)))
    if ((declared.time ?? declared.installed) !== undefined) return
    const dates = columns.filter(column => holdsDates(rows, column))
    if (called(INSTALLATION, dates).length > 0) return
    const [job] = called(JOB)
    const ages = columns.filter(
      column =>
        hasRole(column, 'time') && !dates.includes(column) && !SPELL.test(plainWords(column.name))
    )
    const hasStates = columns.some(column => hasRole(column, 'status', 'failed', 'withdrawn'))
    const isLog = job !== undefined && (dates.length > 0 || called(SPELL).length > 0)
    if (ages.length > 0 ? hasStates || !isLog : !isLog && !areBrief(sheet, dates)) return
    const sign = job === undefined ? 'the brief spells between its dates' : job.label
    yield {
      problem: `by ${sign}, this looks like a list of work orders or outages, and the length of a repair is not a lifetime`,
      hint:
        "A life runs from the end of one repair to the start of the same unit's next. Give each " +
        'such spell a row, under the headings "Installed" and "Removed", with the last one left open.',
      name: ages.at(0)?.label,
      refuses: ages.length === 0
    }
  }
}

function areBrief({ rows, file }: LifeFrame, dates: readonly Column[]): boolean {
  if (dates.length !== 2 || rows.length < 3) return false
  const pairs = rows.slice(0, SAMPLE).map(row => dates.map(({ index }) => cellAt(row, index)))
  try {
    const dayOf = dateReader(pairs.flat(), () => ({ file }))
    const spells = pairs.map(pair => pair.map(cell => dayOf(cell) ?? NaN))
    const whole = spells.filter(days => days.every(Number.isFinite))
    const span = Math.max(...whole.flat()) - Math.min(...whole.flat())
    const brief = whole.filter(([start, end]) => Math.abs(end - start) < BRIEF * span)
    return brief.length > 0.8 * pairs.length
  } catch (error) {
    // Dates that cannot be read are reported when they are needed.
    if (error instanceof InputError) return false
    throw error
  }
}
