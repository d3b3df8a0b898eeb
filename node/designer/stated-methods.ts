import type { Method, Statement } from '../../protocol/wire/answers.ts'
import { commonReach, gridReach } from '../../reliability/reach.ts'
import type { Stop, TypeMethod } from '../job.ts'

/**
 * What a manufacturer has stated of its types. Nothing, if that is not of these types and times.
 */
export function methodsIn(
  stated: readonly (Method | Statement)[],
  { name: manufacturer, types }: Pick<Stop, 'name' | 'types'>,
  times: readonly number[]
): TypeMethod[] | undefined {
  const isPossible = (statement: Method | Statement): boolean =>
    !('digest' in statement) ||
    (statement.tested <= statement.supported && statement.supported <= times.length)
  if (stated.length !== types.length || !stated.every(isPossible)) return undefined
  const methods = stated.map((statement, index): TypeMethod => {
    const named = { type: types[index].name, manufacturer }
    if (!('digest' in statement)) return { ...named, ...statement }
    const { supported, tested, ...rest } = statement
    return { ...named, ...rest, ...gridReach(times, supported, tested) }
  })
  return oneForEachType(methods, times)
}

/** A result is passed around, so it does not show how many services a type has. */
export function oneForEachType(
  methods: readonly TypeMethod[],
  times: readonly number[]
): TypeMethod[] {
  return [...Map.groupBy(methods, ({ type }) => type).values()].map(all => {
    if (all.length === 1) return all[0]
    // A label only grows by what was assumed, and a flag is absent unless it is set.
    const byLabel = all.toSorted((one, other) => one.method.length - other.method.length)
    return Object.assign({}, ...byLabel, commonReach(times, all)) as TypeMethod
  })
}
