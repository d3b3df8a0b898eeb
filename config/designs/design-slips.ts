// Finds where a design says something other than what its writer is likely to have meant.
import { InputError } from '../../reliability/input-error.ts'
import type { YamlFile } from '../formats/yaml/yaml-file.ts'
import type { Structure } from './design-structure.ts'
import type { TypeLists } from './design-types.ts'
import { commentSlip, cutByAnchors, cutByComments } from './slips/cut-names.ts'
import { foldedLines, foldsInGraph } from './slips/folded-lines.ts'
import { gluedInTypes, gluedNames } from './slips/glued-names.ts'
import { knownNames } from './slips/known-names.ts'
import { report } from './slips/slip.ts'
import { splitNames } from './slips/split-names.ts'
import { capitalEnds, twinNames } from './slips/twin-names.ts'
import { writtenDesign } from './slips/written-design.ts'

// Causes come before their effects: a folded name also looks glued, but has another mend.
const YAML_CHECKS = [cutByComments, cutByAnchors, foldedLines, gluedInTypes]
const NAME_CHECKS = [splitNames, gluedNames, twinNames, capitalEnds]

/** Warns where the design could be meant as written, and throws where it cannot. */
export function checkForSlips(
  design: YamlFile<unknown>,
  lists: TypeLists,
  structure: Structure,
  namedInFull: ReadonlySet<string>
): string[] {
  const written = writtenDesign(design)
  const names = knownNames(lists, structure, namedInFull)
  const checks = structure.kind === 'fault tree' ? YAML_CHECKS : [...YAML_CHECKS, ...NAME_CHECKS]
  const explained = new Set<string | undefined>()
  return checks.flatMap(check => {
    const found = [...check(written, names)]
    const slips = found.filter(({ name }) => name === undefined || !explained.has(name))
    for (const { name } of slips) explained.add(name)
    return report(slips)
  })
}

/**
 * For an error in "graph", "top" or "commonCause", which no warning would accompany.
 * If YAML cut or folded the text that was refused, the error that is returned says so.
 */
export function withYamlCause(error: unknown, design: YamlFile<unknown>): unknown {
  if (!(error instanceof InputError) || error.place?.file !== design.place().file) return error
  const line = error.place.line ?? 0
  const section = design.keys().findLast(key => (design.place(key).line ?? 0) <= line)
  if (section !== 'graph' && section !== 'top' && section !== 'commonCause') return error
  const isAboutSection = line === design.place(section).line
  const [cause] = writtenDesign(design)
    .texts.filter(text => text.section === section && (isAboutSection || text.place.line === line))
    .flatMap(text => commentSlip(text) ?? (section === 'graph' ? foldsInGraph(text) : []))
  if (cause === undefined) return error
  const problem = `${cause.problem}; as it is read, ${error.problem}`
  return new InputError(problem, `${cause.hint} ${error.hint}`, cause.place)
}
