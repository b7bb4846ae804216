import { isHttp, schemeOf } from '../request/url.js';

/** What sets one protocol apart. A secure variant, such as `ftps`, has its plain one's entry. */
interface Traits {
  /** How a body is sent, if one can be. */
  sends?: 'post' | 'upload' | 'message';
  /** Whether libcurl can start a download in the middle. The other protocols silently ignore the request. */
  resumes?: boolean;
  /** Whether a connection is worth keeping. POP3's must end, because deletions take effect only then. */
  lingers?: boolean;
  ssh?: boolean;
}

const TRAITS: Readonly<Record<string, Traits>> = {
  http: { sends: 'post', resumes: true, lingers: true },
  ftp: { sends: 'upload', resumes: true, lingers: true },
  sftp: { sends: 'upload', resumes: true, lingers: true, ssh: true },
  scp: { sends: 'upload', lingers: true, ssh: true },
  file: { sends: 'upload', resumes: true },
  mqtt: { sends: 'message' },
  dict: {},
  gopher: {},
  ldap: {},
  pop3: {},
};

export function traitsOf(url: URL): Traits {
  const family = schemeOf(url).replace(/s$/, '');
  return Object.hasOwn(TRAITS, family) ? TRAITS[family]! : { sends: 'upload' };
}

/** A folder's listing always starts at its beginning. */
export function canResume(url: URL): boolean {
  return isHttp(url) || (traitsOf(url).resumes === true && !url.pathname.endsWith('/'));
}
