import type { Method, Statement } from '../../protocol/wire/messages.ts'
import { gridReach } from '../../reliability/reach.ts'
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
  return stated.map((statement, index) => {
    const named = { type: types[index].name, manufacturer }
    if (!('digest' in statement)) return { ...named, ...statement }
    const { supported, tested, ...rest } = statement
    return { ...named, ...rest, ...gridReach(times, supported, tested) }
  })
}
