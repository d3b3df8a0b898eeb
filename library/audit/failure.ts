/** A reason why an audit fails. It may quote the evidence's labels, which have no control codes. */
export class AuditFailure extends Error {
  override readonly name = 'AuditFailure'
}
