/** The names in design.yaml as they were written, and what the rest of the design says of them. */
import type { Place } from '../../reliability/input-error.ts'
import { SOURCE, TARGET } from '../../reliability/structure/network.ts'
import type { YamlFile } from '../formats/yaml/yaml-file.ts'
import type { Spelling } from '../formats/yaml/yaml-spelling.ts'
import type { YamlTree } from '../formats/yaml/yaml-tree.ts'
import { hasComponent, type Structure } from './design-structure.ts'
import { isPattern, matches } from './patterns.ts'

export const IF_MEANT = 'If it is meant as written, name it in full in "types".'
const SECTIONS = ['graph', 'blocks', 'types', 'top', 'commonCause'] as const

type Section = (typeof SECTIONS)[number]

/** A name, a pattern or an entry of "graph". */
export interface WrittenText {
  readonly section: Section
  readonly value: string
  readonly place: Place
  readonly spelling?: Spelling
}

interface WrittenList {
  readonly section: Section
  readonly key: string
  /** Undefined for an entry that is not a single value. */
  readonly entries: ReadonlyArray<WrittenText | undefined>
}

export interface WrittenDesign extends Structure {
  readonly texts: readonly WrittenText[]
  readonly lists: readonly WrittenList[]
  /** The names in "types" and the parts list, which are taken as meant. */
  readonly inFull: ReadonlySet<string>
  readonly patterns: readonly string[]
}

export function writtenTexts(design: YamlFile<unknown>): Pick<WrittenDesign, 'texts' | 'lists'> {
  const { file } = design.place()
  const texts: WrittenText[] = []
  const lists: WrittenList[] = []
  // The YAML reader limits the depth, so this recursion is safe.
  const visit = (tree: YamlTree, key: string, section: Section): WrittenText | undefined => {
    const { value, line, spelling, children = [] } = tree
    if (typeof value !== 'string') {
      const entries = [...children].map(([inner, child]) => visit(child, inner, section))
      if (Array.isArray(value)) lists.push({ section, key, entries })
      return undefined
    }
    const isSetting = key === 'atLeast' || (section === 'commonCause' && Number.isFinite(+value))
    if (isSetting) return undefined
    const text = { section, value, spelling, place: { file, line } }
    texts.push(text)
    return text
  }
  for (const section of SECTIONS) {
    const tree = design.root.children?.get(section)
    if (tree !== undefined) visit(tree, section, section)
  }
  return { texts, lists }
}

export const isInStructure = ({ section }: WrittenText): boolean =>
  section === 'graph' || section === 'blocks'

/** Whether "types" or the parts list accounts for a name. */
export const hasType = (name: string, { inFull, patterns }: WrittenDesign): boolean =>
  inFull.has(name) || patterns.some(pattern => matches(pattern, name))

/** Whether a name or a pattern stands for any component. */
export function findsComponent(entry: string, design: WrittenDesign): boolean {
  if (!isPattern(entry)) return hasComponent(design, entry)
  return design.used.keys().some(name => matches(entry, name))
}

/** Whether a name in a text, as YAML left it, has nothing to match in the rest of the design. */
export function isUnmatched(text: WrittenText, name: string, design: WrittenDesign): boolean {
  if (text.section === 'types') return !findsComponent(name, design)
  if (text.section === 'graph' && (name === SOURCE || name === TARGET)) return false
  return isInStructure(text) && !hasType(name, design)
}
