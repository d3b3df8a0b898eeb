import { expect, test } from 'vitest'
import { parseGraph } from '../../reliability/structure/graph-notation.ts'
import { InputError } from '../../reliability/input-error.ts'

const linksOf = network => network.links.map(link => link.join('>')).sort()

test.each([
  ['s -- A', ['A>s', 's>A']],
  ['s--A', ['A>s', 's>A']],
  ['s - A', ['A>s', 's>A']],
  ['s ---- A', ['A>s', 's>A']],
  ['s <-> A', ['A>s', 's>A']],
  ['s->A-->t', ['A>t', 's>A']],
  ['t<-A <-- s', ['A>t', 's>A']],
  ['A:B -> C : D', ['A>C', 'A>D', 'B>C', 'B>D']],
  ['A -> B, C -> D,\r\n\nE -> F', ['A>B', 'C>D', 'E>F']],
  ['A -> B, A -> B', ['A>B']],
  ['pump-1->front valve -> 1.10', ['front valve>1.10', 'pump-1>front valve']],
  ['"a:b" -> `c -- d` -> \'e, f\'', ['a:b>c -- d', 'c -- d>e, f']]
])('reads %j', (text, links) => {
  expect(linksOf(parseGraph(text))).toEqual(links)
})

test('lists components as they first appear, lone ones too, without s and t', () => {
  const network = parseGraph('s -> B -> A\nB -> A -> t, spare')
  expect(network.components).toEqual(['B', 'A', 'spare'])
  expect(linksOf(network)).toEqual(['A>t', 'B>A', 's>B'])
})

test.each([
  ['s -- -- t', 'lacks a name before "--"'],
  ['-> A', 'lacks a name before "->"'],
  ['s -- A --', 'lacks a name after "--"'],
  ['s -- A: -- t', 'lacks a name before "--"'],
  ['s -- A::B', 'lacks a name before ":"'],
  ['"A" "B"', 'lacks a link before "B"'],
  ['s -- "A -- t', 'neither a name nor a link'],
  ['s => A', 'neither a name nor a link'],
  ['s --+ A', 'neither a name nor a link'],
  ['s — A', 'neither a name nor a link']
])('refuses %j', (text, problem) => {
  expect(() => parseGraph(text)).toThrow(InputError)
  expect(() => parseGraph(text)).toThrow(problem)
})
