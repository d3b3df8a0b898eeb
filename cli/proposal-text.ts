/** For a manufacturer, before it joins: the terms, its own data, and what would change. */
import { spokenFingerprint, type Terms } from '../library/enrol/documents.ts'
import type { OfferedType } from '../library/enrol/offered-types.ts'
import type { Proposal } from '../library/enrol/proposal.ts'
import { timeText } from '../library/number-text.ts'
import { timesText } from '../node/manufacturer/terms.ts'
import { componentFacts } from './component-facts.ts'
import { disclosureText } from './disclosure-text.ts'
import { formatTable, labelled } from './terminal.ts'

export function briefingText(proposal: Proposal): string {
  const { terms } = proposal.invitation
  const ofTypes = proposal.types.map(type => typeText(type, terms))
  return [termsText(proposal), ...ofTypes, laterText(proposal)].join('\n\n')
}

function termsText({ invitation, types, route }: Proposal): string {
  const { designer, manufacturer, terms } = invitation
  const asked = types.map(
    ({ name, own, count }) => `${count} × ${name}${own === name ? '' : `, which you call ${own}`}`
  )
  const bound = terms.confidence === undefined ? [] : [`at confidence ${terms.confidence}`]
  const table = formatTable([
    ['invitation from', `${designer.name} (${designer.id})`],
    ['to', manufacturer],
    ['fingerprint', spokenFingerprint(invitation)],
    ...labelled('components', asked),
    ['times', timesText(terms.times, terms.unit)],
    ['precision', `${terms.precision} digits`],
    ...labelled('lower bound', bound),
    [
      'you are reached',
      route.relayed ? 'through a relay, with no open port' : `at ${route.address}`
    ]
  ])
  return `${table}\n\nAnyone can write an invitation. Compare the fingerprint with the designer by telephone.`
}

function typeText(type: OfferedType, terms: Terms): string {
  const facts = [
    ...componentFacts(type.own, type.entry, type.inspection),
    ['reach', reachText(type, terms)]
  ]
  return `${formatTable(facts)}\n\n${disclosureText(type.inspection)}`
}

function reachText({ reach }: OfferedType, { times, unit }: Terms): string {
  const { supportedUntil, testedUntil } = reach
  if (testedUntil === times.at(-1)) return 'all of the times'
  const reached =
    testedUntil === null ? 'none of the times' : `the times until ${timeText(testedUntil, unit)}`
  const beyond = supportedUntil === testedUntil ? 'there is no estimate' : 'the fit is extrapolated'
  return `${reached}, as the designer will be told; past the test ${beyond}`
}

function laterText({ invitation, policy }: Proposal): string {
  const { designer, terms } = invitation
  const lines =
    policy.approval === 'manual'
      ? [
          'With "approval: manual", joining approves no run. ' +
            'Each new set of terms waits for "survseal approve".'
        ]
      : [
          `With "approval: auto", ${designer.name} may later ask for other terms without asking you,`,
          `within your policy: up to ${policy.maxTimes} times, ${policy.maxComponents} components ` +
            `and ${policy.maxPrecision} digits.`,
          'To see each request first, set "approval: manual" in node.yaml.'
        ]
  if (policy.bounds && terms.confidence === undefined)
    lines.push('Your policy has "bounds: true", so it may also ask for a lower bound.')
  return lines.join('\n')
}

const indented = (lines: readonly string[]): string[] => lines.map(line => `  ${line}`)

/** `bounds` is the answer on those, if the flags have given it. */
export function changesText(proposal: Proposal, bounds: boolean | undefined): string {
  const { home, isNewHome, name, notes, asksForBounds, replyFile } = proposal
  const { changes } = proposal.outcome(bounds)
  const heading = isNewHome
    ? `Joining makes a home for ${name}, with a key and these settings in ${home.configFile}:`
    : `Joining changes ${changes.length === 0 ? 'nothing' : 'this'} in ${home.configFile}:`
  const lines = [changes.length === 0 ? heading.replace(/:$/, '.') : heading, ...indented(changes)]
  for (const answer of asksForBounds && bounds === undefined ? [true, false] : []) {
    const further = proposal.outcome(answer).changes.slice(changes.length)
    const condition = `And if you ${answer ? 'agree to' : 'decline'} the bound:`
    if (further.length > 0) lines.push(condition, ...indented(further))
  }
  if (changes.some(change => change.endsWith('neighbours: any')))
    lines.push(
      '"neighbours: any" takes the designer\'s word for who is next to you in the chain.',
      '"minProtocol: 2" refuses the older protocol, in which two others could read your numbers.'
    )
  return [...lines, ...notes, `The reply goes to ${replyFile}, and holds none of your data.`].join(
    '\n'
  )
}
