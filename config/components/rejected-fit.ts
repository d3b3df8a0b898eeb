/** The warning that the data contradict a fit. It goes to logs, so it holds no figure of theirs. */
import { type Diagnostic, warning } from '../../reliability/diagnostic.ts'
import { compareFits, testFit } from '../../reliability/goodness/fit-test.ts'
import type { LifeData } from '../../reliability/inference/life-data.ts'
import { summarise } from '../../reliability/inference/summaries.ts'
import { InputError } from '../../reliability/input-error.ts'
import { DEFAULT_SMOOTHING, type FittedEntry, shapeKeyOf } from './component-entry.ts'

export function rejectedFitWarnings(entry: FittedEntry, data: LifeData): Diagnostic[] {
  if (!testFit(entry, data).rejected) return []
  const { method, shape, fit } = entry
  const shapeKeys = shape === undefined ? [] : [shapeKeyOf(method)]
  const fitted = shape === undefined ? `${method} fit` : `${method} fit with this "${shapeKeys[0]}"`
  const warn = (finding: string, better?: string, stale: string[] = []): Diagnostic[] => {
    const removal = stale.map(key => ` and remove "${key}"`).join('')
    const mend = better === undefined ? '' : `: write "method: ${better}"${removal}`
    const message =
      `the data reject the ${fitted}, so its curve may be far off. ${finding}${mend}. ` +
      '"survseal component" compares the families, and its --out plots the data'
    const removed = Object.fromEntries(stale.map(key => [key, null]))
    const fix = better === undefined ? undefined : { method: better, ...removed }
    return [warning('fit-rejected', message, undefined, fix)]
  }

  const standing = compareFits(data).filter(({ estimate, rejected }) => estimate && !rejected)
  const better = standing.find(other => other.method === method) ?? standing.at(0)
  if (better !== undefined) {
    const family =
      better.method === method ? 'the same family with any shape' : `the ${better.method}`
    return warn(`They do not reject ${family}`, better.method, shapeKeys)
  }
  const noFamily = 'No family fits them, as when two populations or modes of failure are mixed'
  if (!suitsNonparametric(data))
    return warn(
      `${noFamily}, and the non-parametric method cannot take them. Split them if you can`
    )
  const stale = fit === undefined ? shapeKeys : [...shapeKeys, 'fit']
  return warn(`${noFamily}. Use the non-parametric method`, 'nonparametric', stale)
}

function suitsNonparametric(data: LifeData): boolean {
  try {
    summarise(data, DEFAULT_SMOOTHING)
    return true
  } catch (error) {
    if (error instanceof InputError) return false
    throw error
  }
}
