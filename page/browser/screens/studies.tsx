import type { VNode } from 'preact'
import { ask, type Input, upload } from '../api.ts'
import { Button, DropZone } from '../controls.tsx'
import { go, useAction, useAnswer } from '../hooks.ts'
import { Card, Notice, Progress, Screen } from '../layout.tsx'
import type { ScreenProps } from './screen.tsx'

const EXAMPLES: ReadonlyArray<readonly [Input<'openExample'>['example'], string, string]> = [
  ['braking', "A car's brakes", 'A graph of ten parts from four manufacturers.'],
  [
    'safety-function',
    'A high-pressure trip',
    'A block diagram with voting and proof tests, and its PFDavg.'
  ],
  ['cooling', 'A cooling plant', 'A small fault tree, with a part that the designer makes itself.'],
  ['firewater', 'A firewater system', 'A larger fault tree, with common causes.'],
  [
    'plant',
    'A water works',
    'Sixteen secret types, which is too many for one table, and so runs in layers.'
  ]
]
/** A folder may also hold reports, pictures and evidence, which no study reads. */
const STUDY_FILE = /\.(ya?ml|json|xml|dft|csv|tsv|txt|xlsx)$/i

async function addStudy(chosen: File[]): Promise<void> {
  const [folder] = chosen[0].webkitRelativePath.split('/')
  const files = []
  for (const file of chosen.filter(({ name }) => folder === '' || STUDY_FILE.test(name))) {
    const path = folder === '' ? [file.name] : file.webkitRelativePath.split('/').slice(1)
    files.push({ upload: await upload(file, 'table'), path })
  }
  await ask('addStudy', { name: folder || 'study', files })
}

export function Studies({ refresh }: ScreenProps): VNode {
  const studies = useAnswer('studies', {})
  const opening = useAction()
  const open = (work: () => Promise<unknown>): void =>
    opening.start(async () => {
      await work()
      refresh()
      go('design')
    })
  const onFiles = (files: File[]): void => open(async () => addStudy(files))
  return (
    <Screen
      title="Studies"
      lead="A study is a design, and a chain file that lists its manufacturers and the times that you want. Both are text files, which you edit in any editor."
    >
      <Notice of={studies.failure} />
      <Progress of={opening}>Opening…</Progress>
      {Boolean(studies.value?.length) && (
        <Card title="Opened before">
          <div class="row">
            {studies.value?.map(name => (
              <Button onClick={() => open(async () => ask('openStudy', { name }))}>{name}</Button>
            ))}
          </div>
        </Card>
      )}
      <Card title="Start from an example">
        <div class="tiles">
          {EXAMPLES.map(([example, title, about]) => (
            <Button onClick={() => open(async () => ask('openExample', { example }))}>
              <b>{title}</b>
              <small>{about}</small>
            </Button>
          ))}
        </div>
        <p class="help">You get a copy to change as you like. The examples' data are simulated.</p>
      </Card>
      <Card title="Bring your own">
        <div class="columns">
          <DropZone
            takes="several"
            label="Drop the study's files here, or choose them"
            help="chain.yaml, design.yaml, and any files that they name"
            onFiles={onFiles}
          />
          <DropZone
            takes="folder"
            label="Choose the study's folder"
            help="If it has folders inside it"
            onFiles={onFiles}
          />
        </div>
        <p class="help">
          They are copied, and it is the copy that you then edit. To work on a study where it is,
          drag its chain.yaml onto the survseal program, or run{' '}
          <code>survseal open chain.yaml</code>.
        </p>
      </Card>
    </Screen>
  )
}
