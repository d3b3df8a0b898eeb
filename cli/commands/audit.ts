import { audit } from '../../library/audit/audit.ts'
import type { Audit, AuditOptions } from '../../library/public/types.ts'
import { shortFingerprint } from '../../node/evidence/fingerprint.ts'
import { RunError } from '../../node/run-error.ts'
import type { Options } from '../options.ts'
import { tableProgress } from '../progress.ts'
import { methodText } from '../../views/method-text.ts'
import { formatTable, print, printJson, warn } from '../terminal.ts'

export async function auditCommand(folder: string, options: Options & AuditOptions): Promise<void> {
  const outcome = await audit(folder, options, {
    onWarning: warn,
    onTableProgress: tableProgress(),
    onProgress: tableProgress('Checking what was sent')
  })
  if (options.json === true) printJson(outcome)
  else print(auditText(outcome))
  if (outcome.passed) return
  throw new RunError(
    'failed',
    outcome.failures.join('\n'),
    outcome.accused.length > 0
      ? 'Do not rely on the curve. The proof and the evidence together show this to anyone.'
      : 'Check that the chain file and the design are those of this run, and that every file is the right one and an exact copy. ' +
          'If they are, the run was not what it is said to be.'
  )
}

function auditText(outcome: Audit): string {
  const { passed, checked, unchecked, findings, notes } = outcome
  const list = (heading: string, items: readonly string[]): string[] =>
    items.length === 0 ? [] : [[heading, ...items.map(item => `  - ${item}`)].join('\n')]
  const but = findings.length > 0 ? ' But the design itself needs a look: see above.' : ''
  const what = outcome.run?.simulated === true ? 'simulation' : 'run'
  return [
    ...partiesText(outcome),
    ...list('Checked:', checked),
    ...list('Not checked:', unchecked),
    ...list('About the design:', findings),
    ...list('Notes:', notes),
    passed
      ? `PASSED: the ${what} was of this design, and nothing has been altered.${but}`
      : 'FAILED.'
  ].join('\n\n')
}

function partiesText({ run, manufacturers }: Audit): string[] {
  if (run === undefined) return []
  const kind = run.simulated ? 'A simulated run' : 'Run'
  const rows = manufacturers.flatMap(({ name, id, fingerprint, methods }) =>
    methods.map((entry, index) => [
      ...(index === 0 ? [name, id, shortFingerprint(fingerprint)] : ['', '', '']),
      entry.type,
      `${methodText(entry)}${entry.unsettledWarnings === true ? ', with unsettled warnings' : ''}`
    ])
  )
  return [
    `${kind} ${run.id}, which the designer ${run.designer} dates ${run.date.slice(0, 16)}Z.`,
    formatTable([['manufacturer', 'id', 'design', 'type', 'method'], ...rows])
  ]
}
