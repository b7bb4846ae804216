// Prints a .env file: what the library of the build in the given folder writes, and then lines as people type them.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const library = createRequire(join(process.argv[2], 'package.json')).resolve('sundry/process');
const { formatDotenv } = await import(pathToFileURL(library));

const VALUES = [
  'plain',
  '',
  ' two words ',
  'it\'s "quoted"',
  'line\nbreak\r\n',
  '$HOME ${X} \\$',
  'a#b # c',
  'back\\nslash',
  'é日本',
];

console.log(formatDotenv(Object.fromEntries(VALUES.map((value, at) => [`STORED_${at}`, value]))));
console.log(`# A comment
export STORED_EXPORTED=yes # Another
STORED_EARLY=\${STORED_LATE:-default}
STORED_LATE=set
STORED_LITERAL='\${STORED_0}'
STORED_REFERENCE="\${STORED_0}/\${STORED_UNSET:-fallback}"`);
