/** A folder of evidence whose manifest is as the designer and every manufacturer signed it. */
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import type * as z from 'zod'
import { methodsIn } from '../../node/designer/stated-methods.ts'
import {
  documentText,
  firstDisagreement,
  FORMAT_VERSION,
  type Manifest,
  manifestSchema,
  type RunTerms
} from '../../node/evidence/documents.ts'
import { MANIFEST } from '../../node/evidence/files.ts'
import { isSignedBy } from '../../node/evidence/signing.ts'
import type { TypeMethod } from '../../node/job.ts'
import { InputError } from '../../reliability/input-error.ts'
import { AuditFailure } from './failure.ts'
import { documentBytes, jsonIn } from './untrusted-file.ts'

export interface Evidence {
  readonly folder: string
  readonly manifest: Manifest
  /** The first manufacturer's. The run, its designer and its times are the same in all. */
  readonly terms: RunTerms
  /** For each manufacturer. */
  readonly methods: readonly (readonly TypeMethod[])[]
}

/** The value as it was read, as the schema would put its keys in another order. */
export function checkedDocument<T>(
  file: string,
  value: unknown,
  schema: z.ZodType<T>,
  what: string
): T {
  if (schema.safeParse(value).success) return value as T
  const { version } = Object(value) as { version?: unknown }
  if (typeof version === 'number' && version > FORMAT_VERSION)
    throw new AuditFailure(
      `${file} has been altered, or is from a newer survseal: it is of format ${version}, ` +
        `and this one reads format ${FORMAT_VERSION}`
    )
  throw new AuditFailure(
    `${file} is not ${what} as survseal writes it, so it has been altered or is another file`
  )
}

export async function openEvidence(folder: string): Promise<Evidence> {
  if (!isFolder(folder))
    throw new InputError(
      'there is no folder of this name',
      'Name the folder that --evidence made.',
      {
        file: folder
      }
    )
  const file = join(folder, MANIFEST)
  const bytes = documentBytes(file)
  const manifest: Manifest = checkedDocument(
    file,
    jsonIn(file, bytes),
    manifestSchema,
    'a list of evidence'
  )
  const { terms } = manifest.manufacturers[0].attestation
  const { signature, ...content } = manifest
  if (!(await isSignedBy(terms.designer, 'evidence', content, signature)))
    throw new AuditFailure(`${file} has been altered: the designer's signature does not match it`)
  if (!bytes.equals(Buffer.from(documentText(manifest))))
    throw new AuditFailure(
      `${file} has been altered, if only in its spacing, line ends or encoding`
    )
  const methods = []
  for (const hop of manifest.manufacturers.keys())
    methods.push(await checkAttestation(manifest, hop))
  const odd = firstDisagreement(manifest.manufacturers.map(({ attestation }) => attestation))
  const names = manifest.manufacturers.map(({ name }) => name)
  if (odd >= 0)
    throw new AuditFailure(
      `${names.slice(Math.max(0, odd - 1), odd + 1).join(' and ')} did not sign for the same table, and nothing shows which is right`
    )
  return { folder, manifest, terms, methods }
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory()
  } catch {
    return false
  }
}

const sharedTerms = ({ run, designer, times, unit, precision, confidence }: RunTerms): string =>
  JSON.stringify([run, designer, times, unit, precision, confidence])

async function checkAttestation(
  { manufacturers, plan }: Manifest,
  hop: number
): Promise<TypeMethod[]> {
  const { name, attestation } = manufacturers[hop]
  const { terms, part, signature } = attestation
  if (!(await isSignedBy(terms.manufacturer, 'attestation', { terms, part }, signature)))
    throw new AuditFailure(`${name} did not sign what the evidence gives as its statement`)
  if (sharedTerms(terms) !== sharedTerms(manufacturers[0].attestation.terms))
    throw new AuditFailure(
      `the statements of ${manufacturers[0].name} and ${name} are of different runs or terms`
    )
  const ids = manufacturers.map(other => other.attestation.terms.manufacturer)
  const others =
    'manufacturers' in plan
      ? [null, null, ids.toSpliced(hop, 1)]
      : [ids[hop - 1] ?? null, ids[hop + 1] ?? null, undefined]
  const isInPlace = isDeepStrictEqual([terms.previous, terms.next, terms.keyHolders], others)
  if (!isInPlace || ids.indexOf(terms.manufacturer) !== hop || ids.includes(terms.designer))
    throw new AuditFailure(`the chain that ${name} was told of is not the one in the evidence`)
  const methods = methodsIn(part.methods, { name, types: terms.types }, terms.times)
  if (methods === undefined)
    throw new AuditFailure(`${name} stated methods for other types or times`)
  return methods
}
