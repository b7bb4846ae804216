import { flagsUnder } from './kinds.js';

const request = flagsUnder('REQUEST');
const identity = flagsUnder('CREDENTIAL');
const other = flagsUnder('OTHER PROTOCOL');

export const requestFlags = {
  url: request.list('Transfer this URL too, or save each of those in @FILE under its own name.', 'URL'),
  globoff: request.toggle('Do not expand {a,b} and [1-9] in URLs.', 'g'),
  'path-as-is': request.toggle('Keep . and .. in the path.'),
  request: request.text('Send this method, or this command in another protocol.', 'METHOD', 'X'),
  head: request.toggle('Ask for the headers alone, and print them.', 'I'),
  header: request.list(
    "Send 'Name: value'. 'Name:' leaves a header out, and @FILE reads several.",
    'HEADER',
    'H',
  ),
  'user-agent': request.text('Send this User-Agent.', 'TEXT', 'A'),
  referer: request.text("Send this Referer. With ';auto' at the end, a redirect updates it.", 'URL', 'e'),
  data: request.list('Post this text, or @FILE without its line breaks.', 'DATA', 'd'),
  'data-ascii': request.list('The same as --data.', 'DATA'),
  'data-raw': request.list('Post this text, even if it starts with @.', 'DATA'),
  'data-binary': request.list('Post this text, or @FILE exactly as it is.', 'DATA'),
  'data-urlencode': request.list(
    'Post TEXT, NAME=TEXT, @FILE or NAME@FILE with the content escaped.',
    'DATA',
  ),
  json: request.list('Post this text or @FILE as JSON, and accept JSON.', 'DATA'),
  form: request.list('Post NAME=TEXT, NAME=@FILE or NAME=<FILE in a multipart form.', 'FIELD', 'F'),
  'form-string': request.list('Post NAME=TEXT in a multipart form, with no special characters.', 'FIELD'),
  get: request.toggle('Put the data in the query, and use GET.', 'G'),
  'url-query': request.list('Add to the query, escaped as by --data-urlencode.', 'DATA'),
  'upload-file': request.list('Upload this file, or stdin for -, to the next URL.', 'FILE', 'T'),
  range: request.text('Ask for these bytes: 0-499, 500- or -500.', 'RANGE', 'r'),
  compressed: request.toggle('Ask for a compressed body, and decode it.'),
  'tr-encoding': request.toggle('Ask for the body to be compressed on its way.'),
  'time-cond': request.text(
    'Download only what has changed since this file did, or since this date.',
    'WHEN',
    'z',
  ),
  'etag-compare': request.text('Download only if the ETag is not the one in this file.', 'FILE'),

  user: identity.text('Log in as USER:PASSWORD. With USER alone, ask for the password.', 'USER', 'u'),
  basic: identity.toggle('Use Basic authentication, which is the default.'),
  digest: identity.toggle('Use Digest authentication.'),
  ntlm: identity.toggle('Use NTLM authentication.'),
  negotiate: identity.toggle('Use Negotiate (SPNEGO) authentication.'),
  anyauth: identity.toggle('Use the safest authentication that the server offers.'),
  'oauth2-bearer': identity.text('Send this bearer token.', 'TOKEN'),
  netrc: identity.toggle('Take credentials from ~/.netrc.', 'n'),
  'netrc-optional': identity.toggle('The same, and the file of --netrc-file may be missing.'),
  'netrc-file': identity.text('Take credentials from this file in the .netrc format.', 'FILE'),
  cookie: identity.list("Send 'NAME=VALUE; …', or the cookies in this file.", 'COOKIES', 'b'),
  'cookie-jar': identity.text('Save the cookies to this file at the end.', 'FILE', 'c'),
  'junk-session-cookies': identity.toggle('Leave out the session cookies of a cookie file.', 'j'),

  'mail-from': other.text('Send mail from this address.', 'ADDRESS'),
  'mail-rcpt': other.list('Send mail to this address.', 'ADDRESS'),
  ssl: other.toggle('Switch FTP or a mail protocol to TLS if the server can.'),
  'ssl-reqd': other.toggle('Switch FTP or a mail protocol to TLS, or fail.'),
  crlf: other.toggle('Upload LF as CRLF.'),
  'list-only': other.toggle('List only the names in a folder.', 'l'),
  append: other.toggle('Add the upload to the end of the remote file.', 'a'),
  quote: other.list(
    'Send this FTP or SFTP command first, after a + just before the transfer, or after a - last.',
    'COMMAND',
    'Q',
  ),
  'ftp-create-dirs': other.toggle('Make the missing folders of an FTP or SFTP upload.'),
  pubkey: other.text('The SSH public key that goes with --key.', 'FILE'),
  knownhosts: other.text('Check SSH host keys against this file.', 'FILE'),
  hostpubsha256: other.text('Accept only the SSH host key with this SHA-256, in base64.', 'HASH'),
};
