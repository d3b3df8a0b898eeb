import { quote } from '../../formats/wording.ts'
import type { WrittenBlock } from '../design-structure.ts'
import type { WrittenDesign } from '../written-design.ts'
import type { Finding, Rule } from '../../rule.ts'

export const repeatedBlock: Rule<WrittenDesign> = {
  code: 'repeated-block',
  about: 'One list of a block diagram has a name or a block twice, as if for two like parts.',
  check: ({ blocks }) => (blocks === undefined ? [] : repeatsIn(blocks, new Set()))
}

function* repeatsIn({ kind, parts }: WrittenBlock, seen: Set<number>): Generator<Finding> {
  for (const part of parts) {
    if (seen.has(part.identity)) {
      yield describeRepeat(part, kind)
      continue
    }
    seen.add(part.identity)
    // A series within a series is one longer series, and so for parallel.
    const isSameList = part.kind === kind && kind !== 'vote'
    yield* repeatsIn(part, isSameList ? seen : new Set())
  }
}

function describeRepeat({ name, place, kind }: WrittenBlock, listKind: string): Finding {
  const where = listKind === 'vote' ? 'in one "of"' : `in ${listKind} with itself`
  const effect = listKind === 'vote' ? 'counts twice but fails as one' : 'adds nothing'
  if (kind === 'name') {
    const problem =
      `${quote(name)} is written twice, ${where}: ` +
      `one name is one component, so the repeat ${effect}`
    const hint = 'Give each of several like parts a name of its own, or remove the repeat.'
    return { place, problem, hint }
  }
  const problem =
    `the block that starts with ${quote(name)} is written twice, ${where}: ` +
    `a copy or an alias is the same components, so the repeat ${effect}`
  const hint = 'Give the components of a second train names of their own, or remove the repeat.'
  return { place, problem, hint }
}
