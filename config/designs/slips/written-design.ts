// The parts of design.yaml that hold names, as they were written.
import type { Place } from '../../../reliability/input-error.ts'
import type { YamlFile } from '../../formats/yaml/yaml-file.ts'
import type { Spelling } from '../../formats/yaml/yaml-spelling.ts'
import type { YamlTree } from '../../formats/yaml/yaml-tree.ts'

const SECTIONS = ['graph', 'blocks', 'types', 'top', 'commonCause'] as const

type Section = (typeof SECTIONS)[number]

/** A name, a pattern or an entry of "graph". */
export interface WrittenText {
  readonly section: Section
  readonly value: string
  readonly place: Place
  readonly spelling?: Spelling
}

export interface WrittenList {
  readonly section: Section
  readonly key: string
  /** Undefined for an entry that is not a single value. */
  readonly entries: ReadonlyArray<WrittenText | undefined>
}

export interface WrittenDesign {
  readonly texts: readonly WrittenText[]
  readonly lists: readonly WrittenList[]
}

export function writtenDesign(design: YamlFile<unknown>): WrittenDesign {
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
