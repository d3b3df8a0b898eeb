/** A reason why an audit fails. It may quote the evidence's labels, which have no control codes. */
export class AuditFailure extends Error {
  override readonly name = 'AuditFailure'
}

/** The one failure that accuses a manufacturer. It rests on that manufacturer's own signatures alone. */
export class FalseStep extends AuditFailure {
  constructor({ name, terms }: { name: string; terms: { manufacturer: string } }, what: string) {
    super(`${name} (${terms.manufacturer}) did not do the step that it stated: ${what}`)
  }
}
