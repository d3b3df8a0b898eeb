import type { VNode } from 'preact'
import { ask, type Output, type Pulse } from '../api.ts'
import { Button, SelectField } from '../controls.tsx'
import { useAction, useAnswer } from '../hooks.ts'
import { Badge, Card, dateText, Empty, Facts, Loaded, Notice, Notices, Screen } from '../layout.tsx'
import { NotJoined, type ScreenProps } from './screen.tsx'

const STATES = {
  pending: ['wait', 'Waits for you'],
  approved: ['good', 'Approved'],
  rejected: ['bad', 'Rejected']
} as const

export function WaitingDesigners({ pulse }: { pulse: Pulse }): VNode {
  const { waitingDesigners = [], runs = [] } = pulse.status ?? {}
  const messages = [
    ...waitingDesigners.map(
      ({ name }) =>
        `${name} has a run that waits. Keep this computer on, and survseal running, until it has been made.`
    ),
    ...runs
      .filter(({ role }) => role === 'manufacturer')
      .map(
        run => `A run with ${run.with.join(', ')} is under way: ${Math.floor(100 * run.fraction)}%.`
      )
  ]
  return <Notices of={messages.map(message => ({ severity: 'note', message }))} />
}

export function ApprovalField({
  value,
  onChange
}: {
  value: 'auto' | 'manual'
  onChange: (value: 'auto' | 'manual') => void
}): VNode {
  return (
    <SelectField
      label="When a designer asks for a run"
      help="You are asked once for each design and set of times. This setting applies to all your designers."
      choices={[
        ['manual', 'Ask me first'],
        ['auto', 'Take part without asking me']
      ]}
      {...{ value, onChange }}
    />
  )
}

function Request({
  request,
  onDecided
}: {
  request: Output<'requests'>[number]
  onDecided: () => void
}): VNode {
  const { id, state, asked, designer, rows } = request
  const deciding = useAction(onDecided)
  const decide = (state: 'approved' | 'rejected') => () =>
    deciding.start(async () => ask('decide', { id, state }))
  const [tone, text] = STATES[state]
  return (
    <Card title={`${designer} asks for a run`} aside={<Badge tone={tone}>{text}</Badge>}>
      <Facts rows={[['Asked', `${dateText(asked)} (request ${id.slice(0, 8)})`], ...rows]} />
      <Notice of={deciding.failure} />
      <div class="row">
        {state !== 'approved' && (
          <Button isMain={state === 'pending'} onClick={decide('approved')}>
            Approve
          </Button>
        )}
        {state !== 'rejected' && (
          <Button onClick={decide('rejected')}>
            {state === 'pending' ? 'Reject' : 'Withdraw approval'}
          </Button>
        )}
      </div>
    </Card>
  )
}

export function Requests({ pulse, refresh }: ScreenProps): VNode {
  const input = pulse.isSetUp ? {} : undefined
  const requests = useAnswer('requests', input, { everyMs: 2000 })
  const settings = useAnswer('settings', input)
  const changing = useAction(settings.reload)
  const onDecided = (): void => {
    requests.reload()
    refresh()
  }
  const isLater = ({ state }: { state: string }): number => Number(state !== 'pending')
  return (
    <Screen
      title="Requests"
      lead="An approval holds for these exact terms, as often as the designer runs them, until you withdraw it."
    >
      <WaitingDesigners pulse={pulse} />
      {!pulse.isSetUp ? (
        <NotJoined />
      ) : (
        <Loaded of={requests}>
          {all =>
            all.length === 0 ? (
              <Empty>
                No request has come. One appears here when a designer starts a run that needs your
                approval.
              </Empty>
            ) : (
              all
                .toSorted((one, other) => isLater(one) - isLater(other))
                .map(request => <Request key={request.id} {...{ request, onDecided }} />)
            )
          }
        </Loaded>
      )}
      {settings.value && (
        <Card>
          <ApprovalField
            value={settings.value.approval}
            onChange={approval => changing.start(async () => ask('setApproval', { approval }))}
          />
          <Notice of={changing.failure} />
        </Card>
      )}
    </Screen>
  )
}
