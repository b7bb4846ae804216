import type { Easy, OptionValue } from '../../curl/index.js';
import { environment } from '../../io/index.js';
import { schemeOf } from '../request/url.js';
import type { TransportRequest } from '../transport.js';
import { chooseTrust, readAuthorities } from '../trust.js';

/** Returns whether this libcurl, with its TLS library, has the option. */
function trySetting(easy: Easy, name: string, value: OptionValue): boolean {
  try {
    easy.setopt(name, value);
    return true;
  } catch {
    return false;
  }
}

/** Has libcurl trust what the other transport would, where an option or a variable names any authority. */
export async function setAuthorities(
  easy: Easy,
  { url, proxy, tls = {} }: TransportRequest,
  custom: ReadonlyMap<string, unknown>,
): Promise<void> {
  const trust = chooseTrust(tls);
  if (!trust.file && !trust.folders && (tls.insecure || !environment().NODE_EXTRA_CA_CERTS)) return;
  const prefixes = [
    ...(schemeOf(url).endsWith('s') || tls.startTls || custom.has('USE_SSL') ? [''] : []),
    ...(proxy?.protocol === 'https:' ? ['PROXY_'] : []),
  ];
  for (const prefix of prefixes.filter((each) => !custom.has(`${each}CAINFO`))) {
    // Before 7.77, and with some TLS libraries, libcurl takes only paths.
    const given = trySetting(easy, `${prefix}CAINFO_BLOB`, (await readAuthorities(trust)).join('\n'));
    if (!given && trust.file) easy.setopt(`${prefix}CAINFO`, trust.file);
    // Beside a file of certificates, libcurl would go on trusting the system's folder of them.
    if (trust.file || trust.folders)
      trySetting(easy, `${prefix}CAPATH`, given ? null : (trust.folders ?? null));
  }
}
