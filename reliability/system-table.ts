/** The table over the manufacturers' types, with the designer's own parts folded in. */
import type { SurvivorCounts } from './component.ts'
import { InputError } from './input-error.ts'
import type { Chances } from './law.ts'
import { rowCount, type Signature } from './signature.ts'
import { checkCells, checkSignatureSize, SIZE_LIMITS } from './size-limits.ts'
import { Counter } from './structure/count-by-type.ts'
import { type Counting, countingEffort, countingOf, SLIGHT_EFFORT } from './structure/counting.ts'
import { FAILS, WORKS } from './structure/decision-diagram.ts'
import type { Formula } from './structure/formula.ts'
import { allThatMatter, type Diagrams, diagramsOf, withModuleChances } from './structure/logic.ts'
import { switchesIn, type System } from './system.ts'

export interface SystemTable {
  /** One that serves every time, or one for each. */
  readonly signatures: readonly Signature[]
  /** For the signatures' last types, which are the designer's and have yet to be averaged out. */
  readonly inHouse: readonly SurvivorCounts[]
}

/** A type that the designer makes itself. */
export interface OwnType {
  readonly name: string
  /** Components that are inferred from one test are not: they share what it leaves unknown. */
  readonly independent: boolean
  readonly constant: boolean
  readonly survivors: (components: number) => SurvivorCounts
}

export interface TableRequest {
  /** The types that make rows, in order. */
  readonly made: readonly string[]
  readonly own: readonly OwnType[]
  /** In the unit of the system's laws. */
  readonly times: readonly number[]
  /** False if a failure can mend the system. */
  readonly isCoherent?: boolean
  readonly onProgress?: (fraction: number) => void
}

export interface Findings {
  readonly table: SystemTable
  /** Whether the system works, if no component has any say in that. */
  readonly fate: boolean | undefined
  readonly matter: ReadonlySet<string>
}

/** One way to the table. */
interface Route {
  readonly counting: Counting
  readonly diagrams: Diagrams
  /** Those of the designer's types that are counted. */
  readonly counted: readonly OwnType[]
  readonly effort: number
}

export const variesWithTime = ({ signatures, inHouse }: SystemTable): boolean =>
  signatures.length > 1 || inHouse.length > 0

export function systemTable(system: System, request: TableRequest): Findings {
  checkSignatureSize(request.made.map(type => componentsOf(system, type).length))
  const route = cheapestRoute(system, request)
  const { root } = route.diagrams.main
  const isSettled = root === WORKS || root === FAILS
  return {
    table: follow(route, system, request),
    fate: isSettled ? root === WORKS : undefined,
    matter: allThatMatter(route.diagrams)
  }
}

const componentsOf = (system: System, type: string): readonly string[] =>
  system.types.get(type) ?? []

/**
 * One pass serves every time if all that changes with time is counted. That makes more rows, so it
 * may not pay.
 */
function cheapestRoute(system: System, request: TableRequest): Route {
  const { made, own, times, onProgress } = request
  const rowsOf = (types: readonly string[]): number =>
    rowCount(types.map(type => componentsOf(system, type).length))
  const routeOf = (counted: readonly OwnType[], passes: number | undefined): Route => {
    const names = [...made, ...counted.map(type => type.name)]
    const types = new Map(names.map(type => [type, componentsOf(system, type)]))
    const toCount =
      passes === undefined ? countingOf(types) : countingOf(types, made.length, passes)
    const counting = { ...toCount, onProgress }
    const diagrams = diagramsOf(system.logic, replacementsIn(system), counting)
    const averaging = rowsOf(names.slice(0, counting.kept)) * times.length
    const effort = countingEffort(diagrams.main, counting) + averaging
    return { counting, diagrams, counted, effort }
  }
  const changing = own.filter(type => !type.constant)
  const correlated = changing.filter(
    type => !type.independent && componentsOf(system, type.name).length > 1
  )
  const timeByTime = (): Route => {
    checkCells(rowsOf(made), times.length)
    return routeOf(correlated, times.length)
  }

  const lawsAreConstant = system.laws.values().every(law => law.constant)
  const rowsInOnePass = rowsOf([...made, ...changing.map(type => type.name)])
  if (!lawsAreConstant || rowsInOnePass > SIZE_LIMITS.rows) return timeByTime()
  const onePass = routeOf(changing, undefined)
  if (changing.length === 0 || onePass.effort <= SLIGHT_EFFORT) return onePass
  try {
    const other = timeByTime()
    return other.effort < onePass.effort ? other : onePass
  } catch (error) {
    if (error instanceof InputError) return onePass
    throw error
  }
}

/** Switches are best taken out before a formula's diagram is built. */
export function replacementsIn(system: System): ReadonlyMap<string, Formula> {
  return 'network' in system.logic
    ? system.causes
    : new Map([...system.causes, ...switchesIn(system)])
}

function follow(
  { counting, diagrams, counted }: Route,
  system: System,
  { made, own, times, isCoherent = true }: TableRequest
): SystemTable {
  const counter = new Counter(diagrams.main, counting)
  const survivors = counted.map(type => type.survivors(componentsOf(system, type.name).length))
  const inHouse = survivors.slice(0, counting.kept - made.length)
  const averaged = survivors.slice(inHouse.length)
  const chancesAt = chancesOfParts(
    system,
    diagrams,
    own.filter(type => !counted.includes(type))
  )

  const signatures = times.slice(0, counting.passes).map((time, index) => {
    const chancesOf = chancesAt(time, index)
    return counter.signature(
      { chancesOf, averaged: averaged.map(type => type[index]) },
      !isCoherent
    )
  })
  return { signatures, inHouse }
}

/** For a column, the chances of each module, each part with a law, and each part of these types. */
export function chancesOfParts(
  system: System,
  diagrams: Diagrams,
  types: readonly OwnType[]
): (time: number, column: number) => (name: string) => Chances {
  const ofSingles = new Map<string, SurvivorCounts>()
  for (const type of types) {
    const single = type.survivors(1)
    for (const name of componentsOf(system, type.name)) ofSingles.set(name, single)
  }
  return (time, column) =>
    withModuleChances(diagrams, name => {
      const row = ofSingles.get(name)?.[column]
      if (row !== undefined) return { failing: row[0], working: row[1] }
      const chances = system.laws.get(name)?.at(time)
      if (chances === undefined) throw new Error('A component has neither a type nor a law.')
      return chances
    })
}
