import { CURLE, CurlError, curlVersion } from '../../curl/index.js';
import { type SundryError, toSundryError } from '../../errors/index.js';
import { TransferError } from '../errors.js';
import { traitsOf } from './schemes.js';
import { HOST_KEY_HINT } from './ssh.js';

/** Where libcurl's own words name no cause, or a misleading one. */
function reword({ curlCode, message }: CurlError, url: URL): { message: string; hint?: string } {
  const { ssh } = traitsOf(url);
  switch (curlCode) {
    case CURLE.UNSUPPORTED_PROTOCOL:
      return { message, hint: `this system's libcurl speaks ${curlVersion().protocols.join(', ')}` };
    case CURLE.PEER_FAILED_VERIFICATION:
      return ssh
        ? { message: `the host key of '${url.hostname}' is unknown or has changed`, hint: HOST_KEY_HINT }
        : { message, hint: 'name the certificate to trust with --cacert, or skip the check with -k' };
    case CURLE.LOGIN_DENIED:
      return {
        message: `'${url.hostname}' refused the login${message === 'login denied' ? '' : `: ${message}`}`,
        hint: `give the user and password with -u${ssh ? ', or a private key with --key' : ''}`,
      };
    case CURLE.REMOTE_FILE_NOT_FOUND:
      return { message: `cannot get '${url.pathname}' from '${url.hostname}': ${message}` };
    default:
      return { message };
  }
}

export function toTransferFailure(error: unknown, url: URL): SundryError {
  if (!(error instanceof CurlError)) return toSundryError(error);
  const { message, hint } = reword(error, url);
  return new TransferError(error.curlCode, message, { hint, cause: error });
}
