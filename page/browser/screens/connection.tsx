import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { ask, type Pulse } from '../api.ts'
import { Button, Checkbox, TextField } from '../controls.tsx'
import { useAction, useAnswer } from '../hooks.ts'
import {
  Badge,
  Card,
  Empty,
  Facts,
  List,
  Notice,
  Notices,
  Progress,
  Screen,
  Table,
  type Tone
} from '../layout.tsx'
import type { ScreenProps } from './screen.tsx'

export const PROXY_HELP =
  'Such as http://proxy.example:3128. Ask your IT staff whether you need one.'

export function nodeState(pulse: Pulse | undefined): readonly [Tone, string] {
  if (pulse === undefined) return ['bad', 'Not running']
  if (!pulse.isSetUp) return ['plain', 'Not set up yet']
  if (pulse.status === undefined) return ['bad', 'Offline']
  return pulse.status.problems.length > 0 ? ['wait', 'Needs attention'] : ['good', 'Online']
}

function Peers({ pulse, refresh }: ScreenProps): VNode {
  const removing = useAction(refresh)
  const { peers = [] } = pulse.status ?? {}
  const remove = (id: string, name: string): void => {
    if (confirm(`Stop working with ${name}? Starting again takes a new invitation or reply.`))
      removing.start(async () => ask('removePeer', { id }))
  }
  return (
    <Card title="Who may reach this computer">
      {peers.length === 0 ? (
        <p>Nobody. Anyone who is not listed here is turned away.</p>
      ) : (
        <Table headings={['Name', 'Role', 'Now', 'Access']}>
          {peers.map(({ name, id, role, connected }) => (
            <tr>
              <td class="wide" title={id}>
                {name}
              </td>
              <td class="whole">{role === 'designer' ? 'Designer' : 'Manufacturer'}</td>
              <td>
                <Badge tone={connected ? 'good' : 'plain'}>
                  {connected ? 'Connected' : 'Not connected'}
                </Badge>
              </td>
              <td>
                <Button label={`Remove ${name}`} onClick={() => remove(id, name)}>
                  Remove
                </Button>
              </td>
            </tr>
          ))}
        </Table>
      )}
      <Progress of={removing}>Removing…</Progress>
    </Card>
  )
}

function Settings({ refresh }: ScreenProps): VNode {
  const { value: settings, reload } = useAnswer('settings', {})
  const [proxy, setProxy] = useState('')
  const changing = useAction(() => [reload(), refresh()])
  const saveProxy = (proxy: string): void =>
    changing.start(async () => {
      await ask('setProxy', { proxy })
      setProxy('')
    })
  if (settings === undefined) return <></>
  return (
    <Card title="Settings">
      <Checkbox
        label="Start the node when I log in"
        help="It then runs without this page, so that a designer's run need not wait for you to open it."
        value={settings.autostart}
        onChange={on => changing.start(async () => ask('setAutostart', { on }))}
      />
      <div class="row fields">
        <TextField
          label={`Company proxy (now: ${settings.proxy ?? 'none'})`}
          help={PROXY_HELP}
          value={proxy}
          onChange={setProxy}
        />
      </div>
      <div class="row">
        <Button onClick={() => proxy !== '' && saveProxy(proxy)}>Use this proxy</Button>
        {settings.proxy && <Button onClick={() => saveProxy('')}>Use no proxy</Button>}
      </div>
      <Notice of={changing.failure} />
    </Card>
  )
}

export function Connection(props: ScreenProps): VNode {
  const { pulse, refresh } = props
  const { status, failure, isSetUp, isOwn, home } = pulse
  const acting = useAction(refresh)
  const [tone, state] = nodeState(pulse)
  const mayInterrupt = (): boolean =>
    !status?.runs.length || confirm('A run is under way. Break it off?')
  const act = (name: 'restartNode' | 'quit') => () =>
    mayInterrupt() && acting.start(async () => ask(name, {}))
  const quit = <Button onClick={act('quit')}>Quit survseal</Button>
  const lead =
    'Your node is the part of survseal that talks to the other parties. It must be running for you to take part in a run.'
  if (!isSetUp)
    return (
      <Screen title="Connection" lead={lead}>
        <Empty>
          There is no node yet. It starts when you answer an invitation, or prepare to write one.
        </Empty>
        {quit}
      </Screen>
    )
  const lifetime = isOwn
    ? 'Until you quit survseal. Closing the browser does not stop it.'
    : 'Apart from this page, and goes on after you quit.'
  return (
    <Screen title="Connection" lead={lead}>
      <Notice of={failure} />
      <Notices of={status?.problems.map(message => ({ severity: 'error', message }))} />
      <Card title="Your node" aside={<Badge tone={tone}>{state}</Badge>}>
        {status?.problems.length === 0 && <p>Nothing is wrong.</p>}
        <Facts
          rows={[
            ['Runs', status ? lifetime : 'Not now'],
            ['Its folder', home]
          ]}
        />
        {status && (
          <details>
            <summary>For IT staff</summary>
            <Facts
              rows={[
                ['Id', status.id],
                ['Addresses', <List items={status.addresses} />]
              ]}
            />
          </details>
        )}
        <Progress of={acting}>One moment…</Progress>
        <div class="row">
          <Button isMain={!status} onClick={act('restartNode')}>
            {status ? 'Restart the node' : 'Start the node'}
          </Button>
          {quit}
        </div>
      </Card>
      {status && <Peers {...props} />}
      <Settings {...props} />
    </Screen>
  )
}
