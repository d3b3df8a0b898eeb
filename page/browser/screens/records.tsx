/** What has happened: a manufacturer's receipts, and the log. */
import type { VNode } from 'preact'
import { ask, save } from '../api.ts'
import { Button } from '../controls.tsx'
import { useAction, useAnswer } from '../hooks.ts'
import {
  Badge,
  capitalised,
  Card,
  dateText,
  Empty,
  Facts,
  Loaded,
  Notice,
  Notices,
  Screen,
  Table
} from '../layout.tsx'
import { inPageWords } from '../page-words.ts'
import { NotJoined, type ScreenProps } from './screen.tsx'

export function Receipts({ pulse }: ScreenProps): VNode {
  const listed = useAnswer('receipts', pulse.isSetUp ? {} : undefined, { everyMs: 5000 })
  const saving = useAction()
  return (
    <Screen
      title="Receipts"
      lead="Each run leaves a receipt, signed by its designer. With it, an auditor can check which design your data were used for. It holds none of your data."
    >
      <Notice of={saving.failure} />
      {!pulse.isSetUp ? (
        <NotJoined />
      ) : (
        <Loaded of={listed}>
          {({ receipts, count, diagnostics, proofShows }) => (
            <>
              <Notices of={diagnostics} />
              {count === 0 ? (
                <Empty>You have taken part in no run yet.</Empty>
              ) : (
                <Card>
                  <Table
                    headings={['Started', 'Designer', 'Terms', 'Your part', 'Receipt', 'Proof']}
                  >
                    {receipts.map(
                      ({ run, started, designer, parts, rows, finished, proofUntil }) => (
                        <tr key={run}>
                          <td class="whole">{dateText(started)}</td>
                          <td class="whole">{designer}</td>
                          <td class="wide">
                            <details>
                              <summary>{parts}</summary>
                              <Facts rows={[['Run', run], ...rows]} />
                            </details>
                          </td>
                          <td>
                            <Badge tone={finished ? 'good' : 'plain'}>
                              {finished ? 'Finished' : 'Not finished'}
                            </Badge>
                          </td>
                          <td>
                            <Button
                              label={`Save the receipt of ${dateText(started)}`}
                              onClick={() =>
                                saving.start(async () => save(await ask('receipt', { run })))
                              }
                            >
                              Save
                            </Button>
                          </td>
                          <td class="whole">
                            {proofUntil === undefined ? (
                              'None'
                            ) : (
                              <Button
                                onClick={() => saving.start(async () => ask('showProof', { run }))}
                              >
                                Show its folder, kept until {proofUntil.slice(0, 10)}
                              </Button>
                            )}
                          </td>
                        </tr>
                      )
                    )}
                  </Table>
                  {receipts.some(({ proofUntil }) => proofUntil) && (
                    <p class="help">{proofShows}</p>
                  )}
                  {count > receipts.length && (
                    <p class="help">
                      These are the latest {receipts.length} of {count}. The command "survseal
                      receipts" lists all.
                    </p>
                  )}
                </Card>
              )}
            </>
          )}
        </Loaded>
      )}
    </Screen>
  )
}

export function Log({ pulse }: ScreenProps): VNode {
  const log = useAnswer('log', pulse.isSetUp ? {} : undefined, { everyMs: 5000 })
  return (
    <Screen
      title="Log"
      lead="Every request, decision and outcome, the latest first. It holds no design, test data or key."
    >
      {!pulse.isSetUp ? (
        <Empty>Nothing has happened yet.</Empty>
      ) : (
        <Loaded of={log}>
          {({ entries, count, file, diagnostics }) => (
            <Card>
              <Notices of={diagnostics} />
              <Table headings={['When', 'What', 'Details']}>
                {entries.map(({ time, event, text }) => (
                  <tr>
                    <td class="whole">{dateText(time)}</td>
                    <td class="whole">{capitalised(event)}</td>
                    <td class="wide" title={text}>
                      {inPageWords(text)}
                    </td>
                  </tr>
                ))}
              </Table>
              <p class="help">
                {entries.length} of the {count} entries in {file}
              </p>
            </Card>
          )}
        </Loaded>
      )}
    </Screen>
  )
}
