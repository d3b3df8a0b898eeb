import { refusal } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import type { YamlFile } from '../formats/yaml/yaml-file.ts'
import { asHint } from '../rule.ts'
import { cutByComment, describeCut, isCut } from './rules/cut-by-comment.ts'
import { foldsInGraph, joinedLines } from './rules/joined-lines.ts'
import { writtenTexts } from './written-design.ts'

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
  for (const text of writtenTexts(design).texts) {
    if (text.section !== section || !(isAboutSection || text.place.line === line)) continue
    const [fold] = section === 'graph' ? foldsInGraph(text) : []
    const [rule, cause] = isCut(text) ? [cutByComment, describeCut(text)] : [joinedLines, fold]
    if (cause === undefined) continue
    const problem = `${cause.problem}; as it is read, ${error.problem}`
    return refusal(rule.code, problem, `${asHint(cause.hint).text} ${error.hint}`, {
      ...text.place,
      ...cause.place
    })
  }
  return error
}
