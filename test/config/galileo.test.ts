import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { plainCurve } from '../../config/plain.ts'
import { loadStudy } from '../../config/study.ts'
import { noReference, referencePath } from '../support/reference.ts'
import { expectRefusal } from '../support/refusal.ts'
import { studyOf } from '../support/study.ts'

/** The supplier's part "p" never fails, and is in series with the gate "G". */
const TOP = 'toplevel "T"; "T" or "p" "G"; "p";'
const ofFiles = (files, design = {}) =>
  studyOf({
    ...files,
    'design.yaml': { faultTree: Object.keys(files), types: { P: 'p' }, rest: 'file', ...design },
    'chain.yaml': {
      design: 'design.yaml',
      times: [1],
      chain: [{ name: 'maker', types: ['P'] }],
      components: { P: { probability: 0 } }
    }
  })
const ABC = 'a prob=0.1; b prob=0.2; c prob=0.3;'
const XYZ = 'x lambda=1; y lambda=1 dorm=0; z lambda=1 dorm=0;'
/** `text` starts on line 2. */
const ofTree = text => ofFiles({ 'tree.txt': `${TOP}\n${text}\n${ABC}\n${XYZ}` })
const { E } = Math

test.each([
  ['G and a b;', 0.02],
  ['G 2of3 a b c;', 0.098],
  ['"G" VOT2 "a"\n"b" /* and; */ "c" ; // done', 0.098],
  ['G or e; e lambda = 2.0E0 cov=1 res=0 repl=1 phases=1 repair=0 dorm=.5;', 1 - E ** -2],
  ['G and a b; F fdep c a b;', 0.3 + 0.7 * 0.02],
  ['G or F a; F pdep=1 b a;', 0.28],
  ['G or a; F fdep b a; F2 fdep c b;', 1 - 0.9 * 0.8 * 0.7],
  ['G or a; F fdep H a; H and b c;', 1 - 0.9 * 0.94],
  ['G csp x y z;', 1 - 2.5 / E],
  ['G hsp x s; s lambda=1;', (1 - 1 / E) ** 2],
  ['G wsp x s; s lambda=1 dorm=0.5;', 1 - 3 / E + 2 * E ** -1.5],
  ['G or L R; L csp x z; R spare y z;', 1 - 3 / E ** 2],
  ['G or a; F fdep S a; S csp x y;', 1 - 1.8 / E]
])('%j', async (text, expected) => {
  const { failure, warnings } = await ofTree(text)
  expect(failure[0]).toBeCloseTo(expected, 12)
  expect(warnings).toEqual([])
})

test("several files, as Windows saves them, with a top of the design's choice", async () => {
  const files = { logic: `\ufeff${TOP}\r\nG and a b;\r\nU or p c;\r\n`, data: ABC }
  expect((await ofFiles(files)).failure[0]).toBeCloseTo(0.02, 14)
  expect((await ofFiles(files, { top: 'U' })).failure[0]).toBeCloseTo(0.3, 14)
  await expect(ofFiles({ ...files, data: '<opsa-mef/>' })).rejects.toThrow('Open-PSA format')
})

test.each([
  ...['pand', 'por<=', 'seq', 'mutex', 'pdep=0.5', '2insp4'].map(kind => [
    `G or a; H ${kind} "a" "b";`,
    /"H" is .*dynamic gate/
  ]),
  ...['cov=0.9', 'res=0.1', 'repl=2', 'phases=3', 'repair=0.1', 'shape=2'].map(attribute => [
    `G or e; e lambda=1 ${attribute};`,
    new RegExp(`"${attribute}", which is not supported`)
  ]),
  ['G xor a b;', /"xor", which is not known/],
  ['param r;', /"param" is not supported/],
  ['G or e; e lamda=1;', /Did you mean "lambda"/],
  ['G or e; e lambda=1,5;', /no number/],
  ['G or e; e prob=2;', /from 0 to 1/],
  ['G or e; e lambda=1 prob=0.1;', /as well as "lambda"/],
  ['G 2of4 a b c;', /inputs number 3/],
  ['G or a b', /"G" lacks its semicolon/],
  ['G or "a;', /cannot be read/],
  ['G or aa;', /"aa" is not defined/],
  ['G or a; G or b;', /already defined/],
  ['toplevel G; G or a;', /already a "toplevel"/],
  ['G and a F; F fdep b a;', /has no output/],
  ['G or H; H or a; F fdep b H;', /not defined as a basic event/],
  ['G or a b; F fdep G a;', /cycle/],
  ['G or S y; S csp x y;', /"y" is a spare of "S".*feeds the or gate/],
  ['G or S x; S csp x y;', /"x" is the primary of "S".*feeds the or gate/],
  ['G csp x y; F fdep a y;', /spare of "G".*fdep gate/],
  ['G csp x y; F fdep x a;', /primary of "G".*fdep gate/],
  ['G csp x y y;', /same spares once/],
  ['G and L R; L csp x y; R csp y z;', /primary of its own/],
  ['G and L R; L csp x y z; R csp w z; w lambda=1;', /list the same spares/],
  ['G csp x z; R csp y z;', /not below the top/],
  ['G csp x H; H or y z;', /"H", which is a gate/],
  ['G csp a b;', /no lifetime/],
  ['G csp x s; s lambda=2;', /differ in lambda/],
  ['G wsp x y s; s lambda=1 dorm=0.5;', /another dormancy/],
  ['G wsp x s; s lambda=1;', /no "dorm"/],
  ['G csp x s; s lambda=1 dorm=0.5;', /csp gate "G" has dorm=0.5/]
])('refuses %j', async (text, cause) => {
  await expectRefusal(() => ofTree(text), 2, cause)
})

test.skipIf(noReference).each(['cold-spare', 'shared-warm-spare', 'dependency'])(
  'the study %s',
  async name => {
    const { curve } = await plainCurve(
      await loadStudy(referencePath('services', name, 'chain.yaml'))
    )
    const rows = readFileSync(referencePath('services', name, 'expected.csv'), 'utf8')
      .trim()
      .split('\n')
    expect([...curve.failure]).toEqual(
      rows.slice(1).map(row => expect.closeTo(Number(row.split(',')[1]), 10))
    )
  }
)
