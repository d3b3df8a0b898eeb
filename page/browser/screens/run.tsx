import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { formatBytes, formatSeconds } from '../../../views/number-text.ts'
import type { WatchedRun } from '../../watched-run.ts'
import { ask, type Output, type Pulse } from '../api.ts'
import { Button, Checkbox } from '../controls.tsx'
import { go, linkTo, useAction, useAnswer } from '../hooks.ts'
import {
  Badge,
  Busy,
  capitalised,
  Card,
  dateText,
  Notice,
  Notices,
  Progress,
  Screen,
  Table
} from '../layout.tsx'
import { inPageWords } from '../page-words.ts'
import { Party, type ScreenProps, type Study, WithStudy } from './screen.tsx'

const STATES = {
  waiting: ['wait', 'Waiting'],
  running: ['wait', 'Under way'],
  done: ['good', 'Done'],
  failed: ['bad', 'Failed'],
  cancelled: ['plain', 'Cancelled']
} as const

const State = ({ of }: { of: keyof typeof STATES }): VNode => (
  <Badge tone={STATES[of][0]}>{STATES[of][1]}</Badge>
)

function Journey({ run, onCancel }: { run: WatchedRun; onCancel: () => void }): VNode {
  const { state, parties, hops, notice, failure, folder, isSimulated } = run
  const isInLayers = run.mode === 'layers'
  const party = (at: number): VNode => {
    const isDesigner = at === 0 || at === parties.length - 1
    return isDesigner ? <Party name="You" /> : <Party name={parties[at]} maker={at - 1} />
  }
  const receiver = (at: number): VNode => {
    if (!isInLayers) return party(at + 1)
    return at === 0 ? <>Each manufacturer</> : party(0)
  }
  const underWay = isInLayers
    ? 'Working through the layers, one for each secret type.'
    : 'The encrypted table is on its way.'
  return (
    <Card
      title={isSimulated ? 'A trial on this computer' : 'This run'}
      aside={<State of={state} />}
    >
      {state === 'running' && (
        <Busy>
          {notice ? inPageWords(notice) : hops.length > 0 ? underWay : 'Asking the manufacturers…'}
        </Busy>
      )}
      {hops.length > 0 && (
        <Table
          headings={[
            'From',
            isInLayers ? 'Encrypted numbers' : 'The encrypted table',
            'To',
            'Sent'
          ]}
        >
          {hops.map(({ fraction, summary }, at) => (
            <tr>
              <td>{party(at)}</td>
              <td class="half">
                <progress value={fraction} aria-label={`From ${parties[at]}`} />
              </td>
              <td>{receiver(at)}</td>
              <td class="whole">
                {summary
                  ? `${formatBytes(summary.bytes)} by ${formatSeconds(summary.seconds)}`
                  : `${Math.floor(100 * fraction)}%`}
              </td>
            </tr>
          ))}
        </Table>
      )}
      <Notice of={failure} />
      {state === 'running' && <Button onClick={onCancel}>Cancel the run</Button>}
      {state === 'done' && (
        <Button isMain onClick={() => go('results', folder)}>
          See the report
        </Button>
      )}
    </Card>
  )
}

function Queued({
  run,
  pulse,
  onCancel
}: {
  run: Output<'queuedRuns'>['runs'][number]
  pulse: Pulse
  onCancel: () => void
}): VNode {
  const { state, queued, waitingFor, why, folder } = run
  const fraction = pulse.status?.runs.find(({ role }) => role === 'designer')?.fraction
  return (
    <tr>
      <td class="whole">{dateText(queued)}</td>
      <td>
        <State of={state} />
      </td>
      <td class="wide">
        {state === 'running' && <progress value={fraction} aria-label="The run" />}
        {waitingFor.map(({ name, why, lastSeen }) => (
          <div>
            <b>{capitalised(name)}:</b> {inPageWords(why ?? '')}.
            {lastSeen && ` Last seen ${dateText(lastSeen)}.`}
          </div>
        ))}
        {why && inPageWords(capitalised(why))}
      </td>
      <td class="whole">
        {state === 'done' && <a href={linkTo('results', folder)}>See the report</a>}
        {(state === 'waiting' || state === 'running') && (
          <Button label={`Cancel the run of ${dateText(queued)}`} onClick={onCancel}>
            Cancel
          </Button>
        )}
      </td>
    </tr>
  )
}

function Runs({ pulse, refresh, study }: ScreenProps & { study: Study }): VNode {
  const { chainFile, outline, details, failure } = study
  const [keepsEvidence, setKeepsEvidence] = useState(false)
  const queue = useAnswer('queuedRuns', pulse.isSetUp ? {} : undefined, { everyMs: 1000 })
  const acting = useAction(() => [refresh(), queue.reload()])
  const awaited = outline?.manufacturers.filter(({ id }) => id === undefined) ?? []
  const isReady = details !== undefined && pulse.run?.state !== 'running'
  const mayRun = isReady && awaited.length === 0
  const start = (isSimulated: boolean) => () =>
    acting.start(async () => ask('run', { chainFile, isSimulated, keepsEvidence }))
  return (
    <>
      <Notice of={failure} />
      <Notices of={details?.diagnostics.filter(({ severity }) => severity === 'warning')} />
      <Card title="Start a run">
        <div class="tiles">
          <Button isMain={mayRun} disabled={!mayRun} onClick={start(false)}>
            <b>Run now</b>
            <small>Watch it here. It waits for anyone who is offline or has yet to approve.</small>
          </Button>
          <Button
            disabled={!mayRun}
            onClick={() => acting.start(async () => ask('queue', { chainFile, keepsEvidence }))}
          >
            <b>Queue it</b>
            <small>
              Your node waits for up to 14 days, through restarts, and runs when all are there.
            </small>
          </Button>
          {outline?.canSimulate && (
            <Button isMain={isReady && !mayRun} disabled={!isReady} onClick={start(true)}>
              <b>Try it on this computer</b>
              <small>This computer plays every manufacturer, with the data in the study.</small>
            </Button>
          )}
        </div>
        {awaited.length > 0 && (
          <p class="help">
            A real run needs a reply from {awaited.map(({ name }) => name).join(', ')}. See{' '}
            <a href={linkTo('manufacturers')}>Manufacturers</a>.
          </p>
        )}
        <Checkbox
          label="Keep evidence for an auditor"
          help={`It goes in the study's folder "evidence"${details ? `, takes ${formatBytes(details.forecast.evidenceBytes)},` : ''} and is as secret as the design.`}
          value={keepsEvidence}
          onChange={setKeepsEvidence}
        />
        {study.isReading && <Busy>Checking the design…</Busy>}
        <Progress of={acting}>One moment…</Progress>
      </Card>
      {pulse.run && (
        <Journey run={pulse.run} onCancel={() => acting.start(async () => ask('cancelRun', {}))} />
      )}
      <Notices of={queue.failure ? [queue.failure] : queue.value?.diagnostics} />
      {Boolean(queue.value?.runs.length) && (
        <Card title="Queued runs">
          <Table headings={['Queued', 'State', 'Details', 'Next']}>
            {queue.value?.runs.map(run => (
              <Queued
                key={run.id}
                {...{ run, pulse }}
                onCancel={() => acting.start(async () => ask('cancelQueued', { id: run.id }))}
              />
            ))}
          </Table>
        </Card>
      )}
    </>
  )
}

export function Run(props: ScreenProps): VNode {
  return (
    <Screen
      title="Run"
      lead="Your design meets the manufacturers' data under encryption, and only you get the system's curve."
    >
      <WithStudy pulse={props.pulse}>{study => <Runs {...props} study={study} />}</WithStudy>
    </Screen>
  )
}
