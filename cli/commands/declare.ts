/** Shows an owner how its sheet was read, asks, and writes that into the entry. */
import { summariseComponent } from '../../library/component-summary.ts'
import { fitComponent } from '../../library/component.ts'
import { prepareDeclaration } from '../../library/declaration.ts'
import { inline } from '../../library/editing/yaml-splice.ts'
import type { Edit } from '../../library/editing/yaml-draft.ts'
import { componentFacts } from '../../views/component/facts.ts'
import type { Options } from '../options.ts'
import { Questions, readingQuestion } from '../questions.ts'
import { formatTable, print, tell, warn } from '../terminal.ts'

export type DeclareFlags = Options & { readonly chain?: string; readonly yes?: boolean }

export async function declareCommand(type: string, options: DeclareFlags): Promise<void> {
  const { chain, home, json, yes } = options
  const { entry, inspection, diagnostics } = await fitComponent(type, { chain, home })
  const { quiet, confirmed, write } = await prepareDeclaration(type, entry, { chain })
  const show = json ? tell : print
  show(`${formatTable(componentFacts(type, entry, summariseComponent(inspection)))}\n`)
  diagnostics.forEach(warn)
  const edits = yes ? quiet : (confirmed ?? quiet)
  const { file } = entry.place
  if (edits.length > 0)
    show([`Declaring adds to the entry in ${file}:`, ...edits.map(editText)].join('\n'))
  if (!yes && edits.length > 0) {
    using questions = new Questions()
    if (!(await questions.agrees(confirmed ? readingQuestion(type) : 'Is that right?'))) {
      tell('Nothing was written. If the reading is wrong, say how to read the sheet in its entry.')
      process.exitCode = 1
      return
    }
  }
  write(edits)
  tell(edits.length > 0 ? `Wrote ${file}.` : `There is nothing to add to ${file}.`)
  if (yes && confirmed) tell('--yes settles no warning. To settle them, answer the question.')
}

function editText(edit: Edit): string {
  const key = edit.path.slice(2).join(' > ')
  return 'add' in edit
    ? `  ${key}: add ${inline(edit.add)}`
    : `  ${key}: ${inline('set' in edit && edit.set)}`
}
