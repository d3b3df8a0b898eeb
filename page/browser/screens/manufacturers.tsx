import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { StudyOutline } from '../../../library/study-view.ts'
import type { Diagnostic } from '../../../reliability/diagnostic.ts'
import { ask, type Output, save, upload } from '../api.ts'
import { Button, DropZone, TextField } from '../controls.tsx'
import { go, useAction, useAnswer } from '../hooks.ts'
import {
  Badge,
  Busy,
  Card,
  Notice,
  Notices,
  Progress,
  Screen,
  Table,
  type Tone
} from '../layout.tsx'
import { inPageWords } from '../page-words.ts'
import { Party, type ScreenProps, WithStudy } from './screen.tsx'

type Props = ScreenProps & { readonly outline: StudyOutline; readonly chainFile: string }
type Verdict = Output<'check'>['manufacturers'][number]

const VERDICTS: Record<Verdict['status'], readonly [Tone, string]> = {
  accepts: ['good', 'Will take part'],
  'needs approval': ['wait', 'Has yet to approve'],
  refuses: ['bad', 'Refuses'],
  unreachable: ['plain', 'Out of reach'],
  'not asked': ['plain', 'Not asked']
}

function Invitations({ pulse, refresh, outline, chainFile }: Props): VNode {
  const ports = useAnswer('ports', {})
  const [name, setName] = useState(pulse.name ?? '')
  const [chosenPort, setPort] = useState<string>()
  const [address, setAddress] = useState('')
  const [warnings, setWarnings] = useState<readonly Diagnostic[]>([])
  const written = useAnswer('invitations', {})
  const [writing, saving] = [
    useAction(() => [written.reload(), ports.reload(), refresh()]),
    useAction()
  ]
  const ownPort = ports.value?.at(0)?.toString()
  const port = chosenPort ?? ownPort ?? '4100'
  const write = async (): Promise<void> => {
    if (port !== ownPort) await ask('setUpDesigner', { name, port })
    setWarnings(await ask('invite', { chainFile, address: address || undefined }))
  }
  const saveFile = (name: string, isNote: boolean) => () =>
    saving.start(async () => save(await ask('invitation', { name, isNote })))
  const invitations = outline.manufacturers.flatMap((manufacturer, maker) => {
    const isIt = ({ manufacturer: to, from }: Output<'invitations'>[number]): boolean =>
      to === manufacturer.name && from === pulse.status?.id
    return written.value?.filter(isIt).map(invitation => ({ ...invitation, maker })) ?? []
  })
  return (
    <Card title="1. Invite">
      <div class="row fields">
        {!pulse.isSetUp && (
          <TextField
            label="Your organisation"
            help="The name that manufacturers will see"
            value={name}
            onChange={setName}
          />
        )}
        <TextField
          label="Port"
          help="Manufacturers connect to this computer, so your firewall must let this port in."
          value={port}
          onChange={setPort}
        />
        <TextField
          label="Public address"
          help="This computer's name as manufacturers can reach it. If blank, its address on your own network. Fill it in each time that you write."
          value={address}
          onChange={setAddress}
        />
      </div>
      <Button
        isMain={invitations.length === 0}
        disabled={ports.isBusy}
        onClick={() => writing.start(write)}
      >
        {invitations.length === 0 ? 'Write the invitations' : 'Write them again'}
      </Button>
      <Progress of={writing}>Writing…</Progress>
      <Notices of={[pulse.failure, saving.failure, ...warnings].filter(one => one !== undefined)} />
      {invitations.length > 0 && (
        <>
          {invitations[0].at && (
            <p>These tell the manufacturers to connect to {invitations[0].at}.</p>
          )}
          <Table
            headings={['Manufacturer', 'Fingerprint, to read out by telephone', 'Send it both']}
          >
            {invitations.map(({ name, manufacturer, maker, fingerprint }) => (
              <tr>
                <td>
                  <Party name={manufacturer} maker={maker} />
                </td>
                <td class="whole">
                  <code>{fingerprint}</code>
                </td>
                <td class="whole">
                  <Button
                    label={`Save the invitation for ${manufacturer}`}
                    onClick={saveFile(name, false)}
                  >
                    Save the invitation
                  </Button>{' '}
                  <Button
                    label={`Save the note for ${manufacturer}`}
                    onClick={saveFile(name, true)}
                  >
                    Save the note
                  </Button>
                </td>
              </tr>
            ))}
          </Table>
          <p class="help">
            An invitation shows its reader how many of its own parts you use, how, and at which
            times. It shows nothing else of the design.
          </p>
        </>
      )}
    </Card>
  )
}

function Replies({ refresh, chainFile }: Props): VNode {
  const [outcome, setOutcome] = useState<Output<'accept'>>()
  const accepting = useAction(refresh)
  const accept = async (files: File[]): Promise<void> => {
    setOutcome(undefined)
    const uploads = await Promise.all(files.map(async file => upload(file, 'document')))
    setOutcome(await ask('accept', { chainFile, uploads }))
  }
  return (
    <Card title="2. Accept the replies">
      <DropZone
        isSmall
        takes="several"
        label="Drop replies here, or choose them"
        onFiles={files => accepting.start(async () => accept(files))}
      />
      <Progress of={accepting}>Accepting…</Progress>
      <Notices of={outcome?.warnings} />
      {outcome?.accepted.map(({ name, fingerprint }) => (
        <Notice
          of={{
            severity: 'note',
            message: `Accepted the reply of ${name}. Anyone who has seen an invitation can reply, so have it read out its fingerprint, which must be \`${fingerprint}\`.`
          }}
        />
      ))}
    </Card>
  )
}

function Attendance({ pulse, outline: { manufacturers } }: Props): VNode {
  const [checked, setChecked] = useState<Output<'check'>>()
  const checking = useAction()
  const haveAllReplied = manufacturers.every(({ id }) => id !== undefined)
  const awaited = pulse.status?.waitingRuns?.flatMap(({ waitingFor }) => waitingFor) ?? []
  return (
    <Card title="3. See who is ready">
      <Table headings={['Manufacturer', 'Types', 'Reply', 'Now', 'Would it take part?']}>
        {manufacturers.map(({ name, types, id }, maker) => {
          const verdict = checked?.manufacturers.find(one => one.name === name)
          const isOnline = pulse.status?.peers.some(peer => peer.id === id && peer.connected)
          const why = awaited.find(one => one.name === name)?.why
          return (
            <tr>
              <td>
                <Party {...{ name, maker }} />
              </td>
              <td>{types.join(', ')}</td>
              <td>
                <Badge tone={id ? 'good' : 'wait'}>{id ? 'Accepted' : 'Awaited'}</Badge>
              </td>
              <td>
                {id && (
                  <Badge tone={isOnline ? 'good' : 'plain'}>
                    {isOnline ? 'Connected' : 'Not connected'}
                  </Badge>
                )}
              </td>
              <td class="half">
                {verdict && (
                  <Badge tone={VERDICTS[verdict.status][0]}>{VERDICTS[verdict.status][1]}</Badge>
                )}
                {verdict?.problem && (
                  <details>
                    <summary>Why</summary>
                    {inPageWords(`${verdict.problem.message}. ${verdict.problem.hint}`)}
                  </details>
                )}
                {why && <small>A run waits, as {why}.</small>}
              </td>
            </tr>
          )
        })}
      </Table>
      <Notices of={checked?.warnings} />
      <Progress of={checking}>Asking each manufacturer…</Progress>
      <div class="row">
        <Button
          disabled={!haveAllReplied}
          onClick={() => checking.start(async () => setChecked(await ask('check', {})))}
        >
          Ask them now
        </Button>
        <Button isMain disabled={!haveAllReplied} onClick={() => go('run')}>
          Go on to the run
        </Button>
        <span class="help">
          {haveAllReplied
            ? 'Asking runs nothing. A manufacturer is asked for its approval when you start or queue a run.'
            : 'Both need every reply.'}
        </span>
      </div>
    </Card>
  )
}

export function Manufacturers(props: ScreenProps): VNode {
  return (
    <Screen
      title="Manufacturers"
      lead="Each manufacturer gets an invitation from you, and sends back a reply. Both are small files that can go by e-mail."
    >
      <WithStudy pulse={props.pulse}>
        {({ outline, failure, chainFile }) => (
          <>
            <Notice of={failure} />
            {!outline && !failure && <Busy>Reading the study…</Busy>}
            {outline &&
              [Invitations, Replies, Attendance].map(Part => (
                <Part {...props} {...{ outline, chainFile }} />
              ))}
          </>
        )}
      </WithStudy>
    </Screen>
  )
}
