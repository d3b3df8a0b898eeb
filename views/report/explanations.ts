/** The points under "Reading this report". */
import type { Measure } from '../../reliability/curve.ts'
import { hasPfd } from '../average-headlines.ts'
import { percentText } from '../number-text.ts'
import { messagesOf, type Outcome } from '../outcome.ts'

const INDEPENDENCE = "Components fail independently but for the design's common causes"
const MEANINGS: Record<Measure, string | false> = {
  survival: false,
  availability:
    'Availability is the chance that the system is up at a time, though it may have been down ' +
    'before. It is not the chance of lasting until then, so it gives no lives.',
  probability:
    "The probability is that of the design's top event at each time, and the complement is 1 " +
    'less that. The logic is not coherent: a failure can also end the event. So the curve may ' +
    'fall, and gives no lives.'
}
const OF_TESTS =
  'A proof test is taken to find every failure, and to leave the part as good as new. At the ' +
  'instant of a test, the value is the one just before it.'
const OF_PFD =
  'PFDavg is the average probability of failure on demand. Its band is that of IEC 61508 for ' +
  'low demand. A SIL claim also needs hardware fault tolerance and systematic capability, ' +
  'which are not assessed here.'
const OF_AVERAGE =
  'The mean is integrated from further times, which are plotted but are not in curve.csv. Its ' +
  'error covers the integration and any encryption, and says nothing of the size of the tests.'
const OF_ENCRYPTION =
  'The error bound covers encryption only, and is no confidence interval. A failure ' +
  'probability under it, the precision floor, cannot be told from 0.'

function confidenceText({ confidence, measure, average }: Outcome): string {
  if (confidence === undefined || measure === 'probability') {
    return (
      'These are estimates, with no confidence bound: they say nothing of the size of the tests.' +
      (measure === 'probability' ? '' : ' "confidence" in the chain file asks for one.')
    )
  }
  return (
    `The lower bound takes every tested type at its own ${percentText(confidence)} limit, at ` +
    'each time by itself. It assumes that a fitted distribution is of the right family, and that ' +
    `the tests are like service.${average ? ' It is no bound on the mean over time.' : ''}`
  )
}

const livesText = ({ bound }: Outcome): string =>
  'Lives are interpolated on Weibull axes between the times of the grid.' +
  (bound === undefined ? '' : ' Their bounds are not, and err on the short side.')

export function explanationsOf(outcome: Outcome): string[] {
  const { measure, isProofTested, average, precision } = outcome
  const isSurvival = measure === 'survival'
  return [
    MEANINGS[measure],
    hasPfd(outcome) && OF_PFD,
    isProofTested && OF_TESTS,
    average && OF_AVERAGE,
    confidenceText(outcome),
    ...messagesOf(outcome.diagnostics, 'note'),
    precision !== undefined && OF_ENCRYPTION,
    isSurvival && livesText(outcome),
    isSurvival ? `${INDEPENDENCE}, and nothing is repaired.` : `${INDEPENDENCE}.`
  ].filter(point => typeof point === 'string')
}
