/** TLS is for the proxies on the way. It is Noise, inside it, that proves who answers. */
import { X509Certificate } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { isIP, type Socket } from 'node:net'
import type { SecureContext } from 'node:tls'
import { causeOf } from '../../config/formats/file-cause.ts'
import { errorCode } from '../home/home.ts'
import { DialError } from './dial-error.ts'
import { ready } from './socket-ready.ts'

const UNKNOWN_AUTHORITY = /SELF_SIGNED|UNABLE_TO_GET_ISSUER|UNABLE_TO_VERIFY_LEAF|CERT_UNTRUSTED/

interface Extra {
  readonly certificates: readonly string[]
  /** What to do about an authority that is still unknown. */
  readonly mend: string
}

let trusted: { readonly context: SecureContext; readonly mend: string } | undefined

export async function secured(socket: Socket, host: string, signal: AbortSignal): Promise<Socket> {
  const tls = await import('node:tls')
  if (trusted === undefined) {
    const { certificates, mend } = extraAuthority()
    // A company that inspects TLS puts its own authority in the system's store.
    const ca = [
      ...tls.getCACertificates('default'),
      ...tls.getCACertificates('system'),
      ...certificates
    ]
    trusted = { context: tls.createSecureContext({ ca }), mend }
  }
  const { context, mend } = trusted
  const servername = isIP(host) === 0 ? host : undefined
  const inner = tls.connect({
    socket,
    host,
    servername,
    secureContext: context,
    ALPNProtocols: ['http/1.1']
  })
  return ready(inner, 'secureConnect', signal).catch((error: unknown) => {
    socket.destroy()
    const code = errorCode(error) ?? ''
    if (inner.authorizationError as unknown) throw certificateError(code, mend)
    if (!code.startsWith('ERR_SSL')) throw error
    throw code.includes('ALERT')
      ? new DialError(
          'unreachable',
          `it refuses the TLS handshake (${code})`,
          'Its reverse proxy must serve that host name over TLS 1.2 or later, and ask for no client certificate'
        )
      : new DialError(
          'unreachable',
          `it does not speak TLS (${code})`,
          'Check the port, or use an address without TLS'
        )
  })
}

/** Node reads only PEM from this file, and passes in silence over DER, which Windows exports. */
function extraAuthority(): Extra {
  const file = process.env.NODE_EXTRA_CA_CERTS
  const mend = (state: string): string =>
    `${state}Set NODE_EXTRA_CA_CERTS to a file with that authority's certificate, in PEM or DER, and start survseal again`
  if (!file) return { certificates: [], mend: mend('') }
  try {
    const certificate = new X509Certificate(readFileSync(file))
    return {
      certificates: [certificate.toString()],
      mend: mend(`It is not in ${file}, or the server leaves out an intermediate certificate. `)
    }
  } catch (error) {
    const isRead = (error as NodeJS.ErrnoException).syscall === undefined
    const fault = isRead
      ? 'holds no certificate in PEM or DER'
      : `cannot be read (${causeOf(error)})`
    return { certificates: [], mend: mend(`${file} ${fault}. `) }
  }
}

function certificateError(code: string, authorityMend: string): DialError {
  const error = (fault: string, mend: string): DialError =>
    new DialError('unreachable', `its TLS certificate ${fault} (${code})`, mend)
  if (UNKNOWN_AUTHORITY.test(code))
    return error('is from an authority that this machine does not know', authorityMend)
  if (code === 'CERT_HAS_EXPIRED')
    return error('has expired', "Ask its owner to renew it, or correct this machine's clock")
  if (code === 'CERT_NOT_YET_VALID') return error('is not valid yet', "Check this machine's clock")
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID')
    return error(
      'is for another name',
      'Ask its owner for an address with the name on the certificate, or for a certificate with this name'
    )
  return error('is not accepted here', 'Ask its owner to replace it')
}
