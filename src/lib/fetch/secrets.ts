import type { TraceEvent } from './transport.js';

const HIDDEN = '***';
const SECRET_NAME =
  /authorization|cookie|token|secret|passw|credential|signature|api-?_?key|(^|[-_])(key|sig|auth)$/i;

/** Whether a header or query parameter carries a secret, going by its name. */
export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

function hideQuerySecrets(text: string): string {
  return text.replace(/([?&])([^=&?\s]+)=[^&\s]*/g, (whole, mark: string, name: string) =>
    isSecretName(name) ? `${mark}${name}=${HIDDEN}` : whole,
  );
}

/** A URL, valid or not, in quotes and without its credentials. */
export function quoteUrl(url: URL | string): string {
  const text = String(url);
  // A slash in a password is one way for a URL to be invalid.
  const credentials =
    /^\w+:\/\//.test(text) && URL.canParse(text) ? /^(\w+:\/\/)[^/?#]*@/ : /^([\w+.-]+:\/\/)?.*@/s;
  return `'${hideQuerySecrets(text.replace(credentials, '$1'))}'`;
}

export function hideTraceSecrets({ kind, text }: TraceEvent): TraceEvent {
  const [, name = '', scheme = ''] =
    /^([\w-]+): *((?:Basic|Bearer|Digest|NTLM|Negotiate) )?/i.exec(text) ?? [];
  if (isSecretName(name)) return { kind, text: `${name}: ${scheme}${HIDDEN}` };
  let shown = hideQuerySecrets(text).replace(/(\/\/)[^/\s]*@/, '$1');
  if (kind === 'info')
    shown = shown.replace(/(\[([\w-]+): ).*\]/, (all, start: string, header: string) =>
      isSecretName(header) ? `${start}${HIDDEN}]` : all,
    );
  // The log-in commands of FTP and the mail protocols, and the bare base64 lines of SASL.
  if (kind === 'sent') {
    shown = shown
      .replace(/^((?:\w+ )?(?:PASS|ACCT|APOP|LOGIN|AUTH(?:ENTICATE)? \S+) ).+/i, `$1${HIDDEN}`)
      .replace(/^(?![A-Z]{3,4}$|STARTTLS$)[A-Za-z0-9+/]+=*$/, HIDDEN);
  }
  return { kind, text: shown };
}
