/** A study as its designer's page shows it: first what is quick to read, and then the rest. */
import { loadChain } from '../config/chain.ts'
import { readDesign } from '../config/designs/design.ts'
import { loadStudy } from '../config/study.ts'
import { timesText } from '../node/manufacturer/terms.ts'
import { parseDestination } from '../node/network/address.ts'
import type { Diagnostic } from '../reliability/diagnostic.ts'
import { type Picture, pictureOf } from '../views/design-picture.ts'
import { averageNotes } from './average.ts'
import { designRows } from './design-rows.ts'
import { summariseDesign } from './design-summary.ts'
import { type Forecast, forecastRun } from './forecast.ts'
import { savingsIn } from './savings.ts'

export interface StudyOutline {
  readonly title?: string
  readonly times: string
  readonly manufacturers: ReadonlyArray<{
    readonly name: string
    readonly types: readonly string[]
    /** Known once its reply has been accepted. */
    readonly id?: string
  }>
  /** Whether the chain file has data for every type, so that it can run on one machine. */
  readonly canSimulate: boolean
  readonly picture?: Picture
}

export interface StudyDetails {
  /** Labels and lines, which say how the design was read. */
  readonly reading: ReadonlyArray<readonly [label: string, lines: readonly string[]]>
  readonly forecast: Forecast
  readonly diagnostics: readonly Diagnostic[]
}

export type StudyStep =
  /** Those known so far, so that a study which cannot be read is read again when one is saved. */
  | { readonly files: readonly string[] }
  | { readonly outline: StudyOutline }
  | { readonly fraction: number }

export async function viewStudy(
  chainFile: string,
  onStep: (step: StudyStep) => void
): Promise<StudyDetails> {
  const chain = loadChain(chainFile)
  onStep({ files: [chain.designFile] })
  const design = await readDesign(chain.designFile)
  onStep({ files: design.files })
  const manufacturers = chain.manufacturers.map(({ name, types, address = '' }) => ({
    name,
    types,
    id: parseDestination(address)?.id
  }))
  const outline = {
    title: chain.title,
    times: timesText(chain.times, chain.unit),
    manufacturers,
    canSimulate: manufacturers.every(({ types }) =>
      types.every(type => chain.components.has(type))
    ),
    picture: pictureOf(design, chain)
  }
  onStep({ outline })
  const study = await loadStudy(chainFile, fraction => onStep({ fraction }))
  onStep({ files: study.files })
  const forecast = forecastRun(study)
  return {
    reading: designRows(summariseDesign(study), chain.unit),
    forecast,
    diagnostics: [...study.warnings, ...averageNotes(study), ...(await savingsIn(study, forecast))]
  }
}
