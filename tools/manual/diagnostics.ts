/** The manual's list of diagnostics, made from the tables of rules. */
import { RULES as DESIGN_RULES } from '../../config/designs/rules/table.ts'
import { CURVE } from '../../config/readers/curve/reader.ts'
import { LIFE_DATA } from '../../config/readers/life-data/reader.ts'
import { PARTS_RULES, ROW_RULES } from '../../config/readers/parts-list/rules/table.ts'
import { SIGNATURE } from '../../config/readers/signature/reader.ts'
import { OTHER_CODES } from './other-codes.ts'

interface Described {
  readonly code: string
  readonly about: string
}

const BY_READER: Record<string, Record<string, readonly Described[]>> = {
  'Life data': LIFE_DATA.rules,
  Curves: CURVE.rules,
  'Parts lists': { ...PARTS_RULES, row: ROW_RULES },
  Signatures: SIGNATURE.rules,
  Designs: DESIGN_RULES
}

const OPENING = `# Diagnostics

\`\`\`json
{ "code": "unused-column", "severity": "warning", "message": "…", "fix": { "ignore": ["Rig"] } }
\`\`\`

Each warning has a code, which \`--json\` gives [with its message](results.md#diagnostics). The message names the place and what to do. Where a sign leaves no doubt, the same code refuses the file. A file that cannot be read at all has other codes, which are not listed.

\`npm run manual\` makes this page from the program's rules.
`

function section(title: string, rows: ReadonlyArray<readonly [string, string]>): string {
  const lines = rows.map(([code, about]) => `| \`${code}\` | ${about} |`).sort()
  return [`## ${title}`, '', '| code | meaning |', '| --- | --- |', ...lines, ''].join('\n')
}

export function diagnosticsPage(): string {
  const ofRules = Object.entries(BY_READER).map(([title, stages]) => {
    const rules = Object.values(stages).flat()
    return section(
      title,
      rules.map(({ code, about }) => [code, about])
    )
  })
  const others = Object.entries(OTHER_CODES).map(([title, codes]) =>
    section(title, Object.entries(codes))
  )
  return [OPENING, ...ofRules, ...others].join('\n')
}
