// The unit and the factor of a column of times, from its heading, its format or a column of units.
import { either } from '../../formats/patterns.ts'
import { cellAt, formatUnit } from '../../formats/tables/table.ts'
import { quote } from '../../formats/wording.ts'
import { plainSymbols, takeFactors } from '../../sheets/factors.ts'
import { refuse } from '../../sheets/hints.ts'
import type { Column, Frame } from '../../sheets/sheet.ts'
import { plainWords } from '../../sheets/words.ts'
import { knownUnit, sameUnit } from '../../units.ts'
import { hasScale, unitInHeader } from './headings.ts'

const PREFIXED = /\b(k|kilo|M|[Mm]ega|Kilo|K)(h|hrs?|hours?|cycles?|cyc|revs?|miles)\b/g
const FILLER =
  /^(times?|life|lifetime|age|duration|mileage|distance|odometer|to|at|of|in|failure|test|operating|end|run)$/i
export const LIKE_FACTOR = either(
  /[x×*/^]\s*\d|10\s*[-⁻]/iu,
  /[([]\s*[\d.]+\s*\p{L}*\s*[)\]]/u,
  /\b(k|mil|mill|hundreds?|tens|thousands?|millions?)\b/
)

export interface TimeScale {
  /** By which each number is multiplied. */
  readonly factor: number
  /** Of the products, if the file shows it. */
  readonly unit: string | undefined
  /** Whether the heading or the format has something like a factor that is not applied. */
  readonly isUnclear?: boolean
}

/** Only for a text that says nothing else: "Cycles (k)" has a factor, and "Hours (1000 h test)" none. */
export function scaleIn(text: string): TimeScale | undefined {
  const spaced = plainSymbols(text).replaceAll('_', ' ').replace(PREFIXED, '$1 $2')
  const words = spaced.replace(/[,.' ](?=000)/g, '').split(/[\s()[\],./×*']+/)
  const isUnit = (word: string): boolean =>
    (word.length > 1 || word === 'h') && knownUnit(word) !== undefined
  const [unit, otherUnit] = new Set(words.filter(isUnit).map(knownUnit))
  if (otherUnit !== undefined || /\d\s*\p{L}+\s+(test|run)/iu.test(text)) return undefined
  const others = words.filter(word => !isUnit(word) && !FILLER.test(word))
  const written = others.join('').replace(/^x|x$/i, '').replace(/s$/, '')
  const { power, rest } = takeFactors(written === 'M' && unit !== undefined ? 'mega' : written)
  // Any other round number, such as 10000, is as likely the length of the test.
  const isCustomary = [2, 3, 6].includes(power) || /^(10\^|1e\+?)\d$/i.test(written)
  return rest === '' && isCustomary ? { factor: 10 ** power, unit } : undefined
}

/** A product can miss the decimal that was meant by its last bit. */
export const scaledTime = (value: number, { factor }: Pick<TimeScale, 'factor'>): number =>
  factor === 1 ? value : Number((value * factor).toPrecision(15))

/** The column that gives the unit in every row, if there is one. */
export function unitColumn({ rows, columns }: Frame, time: Column): Column | undefined {
  const isUnitName = (name: string): boolean =>
    name === '' || /^((time|life) )?(units?|uo ?m|einheit)$/.test(plainWords(name))
  const isUnit = (cell: string): boolean =>
    knownUnit(cell) !== undefined && (/^h$|../i.test(cell) || /^[sdy]$/.test(cell))
  return columns.find(
    ({ name, index }) =>
      index !== time.index && isUnitName(name) && rows.every(row => isUnit(cellAt(row, index)))
  )
}

/** The unit in the heading, or else in the column of units. */
export function statedUnit(sheet: Frame, time: Column): string | undefined {
  const column = unitColumn(sheet, time)
  if (column === undefined) return unitInHeader(time.name)
  const unit = unitInHeader(time.name) ?? knownUnit(cellAt(sheet.rows[0], column.index))
  const other = sheet.rows.find(row => knownUnit(cellAt(row, column.index)) !== unit)
  if (other === undefined) return unit
  const problem = `${column.label} gives this row another unit than the rest of the file has`
  throw refuse(sheet, 'mixed-units', problem, 'Convert all the times to one unit.', other)
}

export function timeScale(sheet: Frame, time: Column): TimeScale {
  const scale = scaleOf(sheet, time)
  sheet.notes.push(`Times are in ${time.label}${scale.unit ? `, in ${scale.unit}` : ''}.`)
  if (scale.factor !== 1)
    sheet.notes.push(`Each is multiplied by ${scale.factor}, as its header or its format says.`)
  return scale
}

function scaleOf(sheet: Frame, time: Column): TimeScale {
  const stated = statedUnit(sheet, time)
  const format = formatUnit(sheet.rows, time.index)
  const formatted = unitInHeader(`time (${format.words})`)
  const [inHeader, inFormat] = [scaleIn(time.name), scaleIn(format.words)]
  if (format.otherLine !== undefined && (formatted ?? inFormat) !== undefined) {
    const problem = 'the cell format gives this time another unit than those above it'
    const at = { line: format.otherLine }
    throw refuse(sheet, 'mixed-units', problem, 'Convert all the times to one unit.', at)
  }
  if (inHeader !== undefined && format.divisor > 1) {
    if (format.divisor === inHeader.factor) return { factor: 1, unit: inHeader.unit }
    const problem = `the header and the cell format of ${time.label} give different factors`
    throw refuse(
      sheet,
      'mixed-units',
      problem,
      'Write the times in full, with no factor in either.'
    )
  }
  const scale = inHeader ?? inFormat
  if (scale !== undefined) return inUnitOfEntry(sheet, time, scale, stated, formatted)
  if (stated !== undefined && formatted !== undefined && !sameUnit(stated, formatted)) {
    const problem = `the header of ${time.label} says ${quote(stated)}, but its cell format says ${quote(formatted)}`
    throw refuse(sheet, 'mixed-units', problem, 'Correct the one that is wrong.')
  }
  const isInEntry = stated !== undefined && sameUnit(stated, sheet.reading.unit)
  const isLikeFactor = [time.name, format.words].some(text => LIKE_FACTOR.test(text.slice(0, 200)))
  const isUnclear = hasScale(time.name) ? !isInEntry : isLikeFactor
  return { factor: 1, unit: stated ?? formatted, isUnclear }
}

function inUnitOfEntry(
  sheet: Frame,
  time: Column,
  scale: TimeScale,
  stated: string | undefined,
  formatted: string | undefined
): TimeScale {
  const { unit } = sheet.reading
  const base = scale.unit ?? stated ?? formatted
  if (unit === undefined) {
    if (base !== undefined) return { factor: 1, unit: `${scale.factor} ${base}` }
    const hint = 'Add "unit:" to the entry, and the factor will be applied.'
    throw refuse(sheet, 'needs-unit', `${time.label} has a factor but no unit`, hint)
  }
  // The entry's unit may have the factor too, as "1000 cycles" does.
  const inEntry = scaleIn(unit)
  if (sameUnit(stated, unit) && inEntry === undefined && stated !== base)
    return { factor: 1, unit: stated }
  const isSameBase = base === undefined || sameUnit(base, inEntry?.unit ?? unit)
  return { factor: scale.factor / (inEntry?.factor ?? 1), unit: isSameBase ? unit : base }
}
