import { chmodSync, lstatSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { YamlDraft } from '../../library/editing/yaml-draft.ts'
import { InputError } from '../../reliability/input-error.ts'
import { scratch } from '../support/scratch.ts'

function editFile(file, ...edits) {
  const draft = YamlDraft.of(file)
  for (const edit of edits) draft.apply(edit)
  using staged = draft.stage(() => {})
  staged.commit()
  return readFileSync(file, 'utf8')
}
const fileOf = text => join(scratch({ 'a.yaml': text }), 'a.yaml')
const set = (set, ...path) => ({ path, set })
const add = (add, ...path) => ({ path, add })
const remove = (remove, ...path) => ({ path, remove })

it.each([
  ['a:   1   # one\nb: "x"\n', set(2, 'a'), 'a:   2   # one\nb: "x"\n'],
  ['a: 1\r\nb: 2\r\n', set(true, 'c'), 'a: 1\r\nb: 2\r\nc: true\r\n'],
  ['a: 1', set('null', 'b'), 'a: 1\nb: "null"'],
  ['a: # later\nb: 1\n', set('x', 'a'), 'a: x # later\nb: 1\n'],
  ['a: ~\n', set(1, 'a', 'b'), 'a: { b: 1 }\n'],
  ['a: >-\n  old\nb: 1\n', set('new', 'a'), 'a: new\nb: 1\n'],
  ['a:\n  # eg\n\nb: 1\n', set({ c: 1 }, 'a', 'P'), 'a:\n  # eg\n  P: { c: 1 }\n\nb: 1\n'],
  ['a:\n  b: 1\n  # c: 2\n', set(3, 'd'), 'a:\n  b: 1\n  # c: 2\nd: 3\n'],
  ['a:\n  b:\n\n# end\n', set(3, 'a', 'c'), 'a:\n  b:\n  c: 3\n\n# end\n'],
  ['c:\n- {n: a,  t: [P]} # x\n', set('/q', 'c', 0, 'at'), 'c:\n- {n: a,  t: [P], at: /q} # x\n'],
  ['c:\n- {n: a, at: }\n', set('/q', 'c', 0, 'at'), 'c:\n- {n: a, at: /q }\n'],
  [
    'c:\n    -   n: a\n        t:\n          - P # x\n\n    # next\n    -   n: b\n',
    set('q', 'c', 0, 'at'),
    'c:\n    -   n: a\n        t:\n          - P # x\n        at: q\n\n    # next\n    -   n: b\n'
  ],
  ['{"c": [{"n": "a"}]}', set('/q', 'c', 0, 'at'), '{"c": [{"n": "a", "at": "/q"}]}'],
  ['a: []\n', add('x, y', 'a'), 'a: ["x, y"]\n'],
  ['a: 4100\n', add('x', 'a'), 'a: ["4100", x]\n'],
  ['a:\n- x # one\nb: 1\n', add('y', 'a'), 'a:\n- x # one\n- y\nb: 1\n'],
  ['a: &s [x]\nb: *s\n', add('y', 'b'), 'a: &s [x]\nb: [x, y]\n'],
  ['a: &s {p: [x]}\nb: {<<: *s}\n', add('y', 'b', 'p'), 'a: &s {p: [x]}\nb: {<<: *s, p: [x, y]}\n'],
  ['a:\n  # x\n  - n: 1\n    t:\n    - u\n  - n: 2\n', remove(0, 'a'), 'a:\n  # x\n  - n: 2\n'],
  ['a:\n- n: 1\n  t:\n  - u\n-\n  n: 2\nb: 1\n', remove(1, 'a'), 'a:\n- n: 1\n  t:\n  - u\nb: 1\n'],
  ['a:\n  - x\nb: 1\n', remove(0, 'a'), 'a:\nb: 1\n'],
  ['a: [x, y, z]\n', remove(1, 'a'), 'a: [x, z]\n'],
  ['a: [x, y]\n', remove(1, 'a'), 'a: [x]\n']
])('changes nothing else in %j', (before, edit, after) => {
  expect(editFile(fileOf(before), edit)).toBe(after)
})

it('refuses a change that an anchor would carry elsewhere', () => {
  expect(() => editFile(fileOf('a: &s [x]\nb: *s\n'), add('y', 'a'))).toThrow(/something else/)
})

it('keeps the permissions and a link', () => {
  const file = fileOf('a: 1\n')
  chmodSync(file, 0o664)
  symlinkSync(file, `${file}.link`)
  editFile(`${file}.link`, set(2, 'a'))
  expect(readFileSync(file, 'utf8')).toBe('a: 2\n')
  expect(statSync(file).mode & 0o777).toBe(0o664)
  expect(lstatSync(`${file}.link`).isSymbolicLink()).toBe(true)
})

it('writes nothing if the outcome is unusable, or somebody has edited the file meanwhile', () => {
  const file = fileOf('a: 1\n')
  const draft = YamlDraft.of(file)
  draft.apply(set(2, 'a'))
  const refuse = () => {
    throw new InputError('it is wrong', 'Mend it.')
  }
  expect(() => draft.stage(refuse)).toThrow(/with this change, it is wrong/)
  writeFileSync(file, 'a: 3\n')
  expect(() => draft.stage(() => {})).toThrow(/has changed since/)
  expect(readdirSync(join(file, '..'))).toEqual(['a.yaml'])
  expect(readFileSync(file, 'utf8')).toBe('a: 3\n')
})
