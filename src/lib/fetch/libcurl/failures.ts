import { CURLE, CurlError, curlVersion, type Easy } from '../../curl/index.js';
import { type SundryError, toSundryError } from '../../errors/index.js';
import { PassingFtpError, TransferError } from '../errors.js';
import { quoteUrl } from '../secrets.js';
import { traitsOf } from './schemes.js';
import { HOST_KEY_HINT } from './ssh.js';

/** libcurl's own words seldom say which transfer failed, and some of them mislead. */
function reword({ curlCode, message }: CurlError, url: URL): { message: string; hint?: string } {
  const { ssh } = traitsOf(url);
  const located = `${quoteUrl(url)}: ${message}`;
  switch (curlCode) {
    case CURLE.UNSUPPORTED_PROTOCOL:
      return { message, hint: `this system's libcurl speaks ${curlVersion().protocols.join(', ')}` };
    case CURLE.PEER_FAILED_VERIFICATION:
      return ssh
        ? { message: `the host key of '${url.hostname}' is unknown or has changed`, hint: HOST_KEY_HINT }
        : {
            message: located,
            hint: 'name the certificate to trust with --cacert, or skip the check with -k',
          };
    case CURLE.LOGIN_DENIED:
      return {
        message: `'${url.hostname}' refused the login${message === 'login denied' ? '' : `: ${message}`}`,
        hint: `give the user and password with -u${ssh ? ', or a private key with --key' : ''}`,
      };
    case CURLE.COULDNT_RESOLVE_PROXY:
    case CURLE.COULDNT_RESOLVE_HOST:
    case CURLE.COULDNT_CONNECT:
      return { message };
    default:
      return { message: located };
  }
}

export function toTransferFailure(error: unknown, url: URL, easy?: Easy): SundryError {
  if (!(error instanceof CurlError)) return toSundryError(error);
  const { message, hint } = reword(error, url);
  const reply = url.protocol.startsWith('ftp') ? (easy?.getinfo('RESPONSE_CODE') ?? 0) : 0;
  const Failure = reply >= 400 && reply < 500 ? PassingFtpError : TransferError;
  return new Failure(error.curlCode, message, { hint, cause: error });
}
