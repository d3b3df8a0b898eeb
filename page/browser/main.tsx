/** The page's frame: who this is, how its node stands, and the screens. */
import { render, type VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { type Pulse, takeSecret } from './api.ts'
import { linkTo, useAnswer, useRoute } from './hooks.ts'
import { Joining } from './joining/joining.tsx'
import { Badge, Busy, Notice } from './layout.tsx'
import { Connection, nodeState } from './screens/connection.tsx'
import { Data } from './screens/data.tsx'
import { Design } from './screens/design.tsx'
import { Log, Receipts } from './screens/records.tsx'
import { Requests } from './screens/requests.tsx'
import { Results } from './screens/results.tsx'
import { Run } from './screens/run.tsx'
import type { ScreenProps } from './screens/screen.tsx'
import { Start } from './screens/start.tsx'
import { Studies } from './screens/studies.tsx'
import { Manufacturers } from './screens/manufacturers.tsx'

const PULSE_MS = 1000
const RUNNING_PULSE_MS = 250

type Entry = readonly [route: string, title: string, screen?: (props: ScreenProps) => VNode]

const MENU: ReadonlyArray<readonly [group: string, entries: readonly Entry[]]> = [
  ['', [['', 'Start', Start]]],
  [
    'As a manufacturer',
    [
      ['invitation', 'Invitation'],
      ['requests', 'Requests', Requests],
      ['data', 'Data', Data],
      ['receipts', 'Receipts', Receipts]
    ]
  ],
  [
    'As a designer',
    [
      ['studies', 'Studies', Studies],
      ['design', 'Design', Design],
      ['manufacturers', 'Manufacturers', Manufacturers],
      ['run', 'Run', Run],
      ['results', 'Results', Results]
    ]
  ],
  [
    'This computer',
    [
      ['connection', 'Connection', Connection],
      ['log', 'Log', Log]
    ]
  ]
]

function Menu({ route, pulse }: { route: string; pulse?: Pulse }): VNode {
  const { waiting, warnings, problems } = pulse?.status ?? {}
  const counts: Record<string, number | undefined> = {
    requests: waiting,
    data: warnings?.filter(({ diagnostic }) => diagnostic?.severity !== 'note').length,
    connection: problems?.length
  }
  return (
    <nav aria-label="Screens">
      <div class="brand">
        <img src="/icon.svg" alt="" width="26" height="26" />
        survseal
      </div>
      {MENU.map(([group, entries]) => (
        <div>
          {group && <p>{group}</p>}
          {entries.map(([to, title]) => (
            <a href={linkTo(to)} aria-current={to === route ? 'page' : undefined}>
              {title}
              {Boolean(counts[to]) && <span class="count">{counts[to]}</span>}
            </a>
          ))}
        </div>
      ))}
      <small>
        {pulse && `Version ${pulse.version}. This page is served by your own computer.`}
      </small>
    </nav>
  )
}

function App(): VNode {
  const [route, of] = useRoute()
  const [everyMs, setEveryMs] = useState(PULSE_MS)
  const { value: pulse, failure, reload } = useAnswer('pulse', {}, { everyMs })
  const [invitation, setInvitation] = useState<File>()
  const isRunning = pulse?.run?.state === 'running'
  useEffect(() => setEveryMs(isRunning ? RUNNING_PULSE_MS : PULSE_MS), [isRunning])
  const waiting = pulse?.status?.waiting
  document.title = `${waiting ? `(${waiting}) ` : ''}${pulse?.name ? `${pulse.name} · ` : ''}survseal`
  const Shown = MENU.flatMap(([, entries]) => entries).find(([to]) => to === route)?.[2]
  const [tone, state] = nodeState(failure ? undefined : pulse)
  const props = pulse && { pulse, of, refresh: reload, onInvitation: setInvitation }
  return (
    <>
      <Menu {...{ route, pulse }} />
      <header>
        <b>{pulse?.name}</b>
        <a href={linkTo('connection')}>
          <Badge tone={tone}>{state}</Badge>
        </a>
      </header>
      <main>
        <Notice of={failure} />
        {!props && !failure && <Busy>Loading…</Busy>}
        <div inert={failure !== undefined}>
          {props && Shown && <Shown {...props} />}
          {/* It stays, so that a look at another screen loses no half-made answer. */}
          <div hidden={route !== 'invitation'}>
            {props && <Joining {...props} file={invitation} />}
          </div>
        </div>
      </main>
    </>
  )
}

takeSecret()
// A file that misses its target would otherwise replace the page.
for (const kind of ['dragover', 'drop']) addEventListener(kind, event => event.preventDefault())
render(<App />, document.body)
