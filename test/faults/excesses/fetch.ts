import { hole, MiB } from '../inputs.js';

const answer = (head) => `HTTP/1.1 ${head}\r\nconnection: close\r\n\r\n`;

export default {
  CONTENT_CODINGS_LIMIT: {
    served: () => `${answer(`200 OK\r\ncontent-encoding: ${Array(1000).fill('gzip')}`)}body`,
    line: 'sundry fetch --compressed $URL',
  },
  RESPONSE_HEADERS_LIMIT: {
    served: () => answer(`200 OK\r\na: ${'b'.repeat(4 * MiB)}`),
    line: 'sundry fetch $URL',
  },
  RETRY_AFTER_LIMIT: {
    served: () => answer('503 Busy\r\nretry-after: 31536000'),
    line: 'sundry fetch --retry 1 $URL',
  },
  URL_PATTERN_LIMIT: { line: 'sundry fetch "$URL/[1-100000][1-100000]"' },
  WHOLE_BODY_LIMIT: { line: `${hole('2G')} sundry fetch --data-urlencode @input $URL` },
};
