/** For a manufacturer, before it joins: the terms, its own data, and what would change. */
import type { Terms } from '../library/enrol/documents.ts'
import type { OfferedType } from '../library/enrol/offered-types.ts'
import { type Change, changesFor, type Proposal } from '../library/enrol/proposal.ts'
import { hasServices } from '../reliability/service/service.ts'
import { serviceText, timesText } from '../node/manufacturer/terms.ts'
import { componentFacts, reachText } from '../views/component/facts.ts'
import { disclosureText } from './disclosure-text.ts'
import { formatTable, labelled } from './terminal.ts'

export function briefingText(proposal: Proposal): string {
  const { terms } = proposal.invitation
  const ofTypes = proposal.types.map(type => typeText(type, terms))
  return [termsText(proposal), ...ofTypes, ...servicesText(terms), laterText(proposal)].join('\n\n')
}

function termsText({ invitation, fingerprint, types, route }: Proposal): string {
  const { designer, manufacturer, terms } = invitation
  const asked = terms.types.map(({ name, count, service, independent }) => {
    const own = types.find(type => type.name === name)?.own ?? name
    const called = own === name ? '' : `, which you call ${own}`
    return `${count} × ${name}${called}${independent ? ', taken as independent' : ''}${service ? `: ${serviceText(service, terms.unit)}` : ''}`
  })
  const bound = terms.confidence === undefined ? [] : [`at confidence ${terms.confidence}`]
  const table = formatTable([
    ['invitation from', `${designer.name} (${designer.id})`],
    ['to', manufacturer],
    ['fingerprint', fingerprint],
    ...labelled('components', asked),
    ['times', timesText(terms.times, terms.unit)],
    ['precision', `${terms.precision} digits`],
    ...labelled('lower bound', bound),
    ...labelled('mode', terms.layers ? ['layers: all the manufacturers share one key'] : []),
    ...labelled('proofs', terms.proofs ? ['you are asked to keep one of each run'] : []),
    [
      'you are reached',
      route.relayed ? 'through a relay, with no open port' : `at ${route.address}`
    ]
  ])
  return `${table}\n\nAnyone can write an invitation. Compare the fingerprint with the designer by telephone.`
}

function typeText(type: OfferedType, terms: Terms): string {
  const facts = [
    ...componentFacts(type.own, type.entry, type.summary),
    ['reach', reachText(type.reach, terms)]
  ]
  return `${formatTable(facts)}\n\n${disclosureText(type.summary)}`
}

function servicesText({ types }: Terms): string[] {
  if (!hasServices(types)) return []
  const meaning =
    'The designer has said how your parts are used. Your node works out from your data the chance\n' +
    'that each is down in that service, and needs no more data for it.'
  const drop =
    "At a proof test the system's curve drops. The size of that drop can show the designer\n" +
    "the curve of the tested type by itself, with no other manufacturer's data to hide it."
  return types.some(({ service }) => service?.proofTest) ? [meaning, drop] : [meaning]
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

const indented = (changes: readonly Change[]): string[] => changes.map(({ text }) => `  ${text}`)

/** `bounds` is the answer about the bound, if the flags have given it. */
export function changesText(proposal: Proposal, bounds: boolean | undefined): string {
  const { home, isNewHome, name, notes, asksForBounds, replyFile } = proposal
  const changes = changesFor(proposal, { bounds })
  const heading = isNewHome
    ? `Joining makes a home for ${name}, with a key and these settings in ${home.configFile}:`
    : `Joining changes ${changes.length === 0 ? 'nothing' : 'this'} in ${home.configFile}:`
  const lines = [changes.length === 0 ? heading.replace(/:$/, '.') : heading, ...indented(changes)]
  for (const answer of asksForBounds && bounds === undefined ? [true, false] : []) {
    const further = proposal.boundChanges[answer ? 'agreed' : 'declined']
    const condition = `And if you ${answer ? 'agree to' : 'decline'} the bound:`
    if (further.length > 0) lines.push(condition, ...indented(further))
  }
  if (changes.some(({ edit }) => edit.path.slice(-2).join() === 'policy,neighbours'))
    lines.push(
      '"neighbours: any" takes the designer\'s word for who the other manufacturers are.',
      '"minProtocol: 2" keeps you out of runs with a party that has the oldest survseal, which protects you less.'
    )
  return [...lines, ...notes, `The reply goes to ${replyFile}, and holds none of your data.`].join(
    '\n'
  )
}
