import type { Service } from '../../../reliability/service/service.ts'
import { quote } from '../../formats/wording.ts'
import type { Hint, Rule } from '../../rule.ts'
import { namesOf, type UnusedLaws, type UnusedService } from '../unused-laws.ts'

const CAUSES: ReadonlyArray<readonly [keyof Service, string]> = [
  ['exposure', 'a fixed time'],
  ['duty', 'a factor on the time'],
  ['proofTest', 'a periodic test'],
  ['repair', 'repair']
]
const BY_HAND = 'how each part is used under "service" in design.yaml'
const FROM_FILE: Hint = {
  text: `To use it, write \`service: file\` in design.yaml. Or say ${BY_HAND}.`,
  fixes: [{ service: 'file' }]
}

function causeOf({ service = {}, beyondService }: UnusedService): string {
  const causes = CAUSES.filter(([key]) => key in service).map(([, cause]) => cause)
  return beyondService ?? causes.join(' and ')
}

export const unusedService: Rule<readonly UnusedLaws[]> = {
  code: 'unused-service',
  about:
    'A file states repair, tests, a fixed time or some other use of parts that have a type, ' +
    'which the curve leaves out unless the design has `service: file` or lists the services.',
  *check(unused) {
    const suitsFile = unused.every(laws => laws.type === undefined || laws.suitsFile)
    for (const { type, services } of unused) {
      if (type === undefined) continue
      for (const [cause, parts] of Map.groupBy(services, causeOf)) {
        const problem =
          `the file has ${cause} for ${namesOf(parts)}, which is not used: ` +
          `type ${quote(type)} follows its own curve, from new`
        const obstacle = parts[0].beyondService
          ? '`service: file` cannot take that. Make it a basic event of your own, or say'
          : '`service: file` would take it, but does not suit the other parts. Say'
        const hint = suitsFile ? FROM_FILE : `${obstacle} ${BY_HAND}.`
        yield { place: parts[0].place, problem, hint }
      }
    }
  }
}
