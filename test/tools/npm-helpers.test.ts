import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll } from 'vitest';
import { compareWithTool } from './support.js';

compareWithTool(
  'rimraf',
  {
    setup:
      'mkdir -p dist/a/b keep; touch dist/{x.js,x.map,.hidden.map,a/b/y.map} keep/k "[id].js" i.js ./-f; ln -s keep link',
  },
  [
    'sundry rimraf dist missing ./keep/',
    'sundry rimraf link/ i.js/',
    'sundry rimraf "[id].js" "dist/*" -- -f',
    'sundry rimraf --glob "dist/**/*.map" "none/*"',
    'sundry rimraf -g "dist/*" "*.{js,ts}"',
    'sundry rimraf -g "dist/**"',
    'sundry rimraf -g "dist/**/"',
    { line: 'sundry rimraf -g "dist/!(x.js)"', refused: /not supported/ },
    { line: 'sundry rimraf --no-preserve-root dist', refused: /--no-preserve-root/ },
  ],
);

compareWithTool('cross-env', { env: () => ({ OUTER: 'out' }) }, [
  'sundry cross-env NODE_ENV=production A= B=x=y printenv NODE_ENV A B',
  String.raw`sundry cross-env A="'a b'" B='$OUTER/${'${OUTER}'}$NONE' C='\$OUTER' NODE_PATH='a\:b:c' printenv A B C NODE_PATH`,
  String.raw`sundry cross-env A=1 printf '[%s]' --help B=2 '' "'q'" 'a\\b' '\$A'`,
  { line: 'echo in | sundry cross-env A=3 sh -c "cat; exit \\$A"', fails: true },
  { line: 'sundry cross-env A=1 no-such-program', fails: true },
]);

const scripts = {
  clean: 'echo clean',
  'build:js': 'echo js; touch js',
  'build:css': 'echo css; touch css',
  'build:css:min': 'echo min',
  show: "printf '[%s]'",
  bad: 'exit 3',
  endless: 'sleep 60',
};

compareWithTool(
  'npm-run-all',
  {
    setup: `cat > package.json <<'END'\n${JSON.stringify({ scripts })}\nEND`,
    env: () => ({
      npm_config_update_notifier: 'false',
      npm_config_logs_max: '0',
      npm_config_cache: '../cache',
    }),
    peers: ['npm'],
  },
  [
    'sundry run-s -s build:css "build:*"',
    `sundry run-s --silent "show -- {2} {3:-none} {*} {@}" -- --port "a 'b"`,
    { line: 'sundry run-s -sc bad clean', fails: true },
    { line: 'sundry run-s clean missing', fails: true },
    { line: 'sundry run-p -sl "build:css:**" clean', sorted: true },
    'sundry run-p -s --race endless clean',
    { line: 'sundry npm-run-all --silent clean -p --max-parallel 1 bad build:js -s build:css', fails: true },
    { line: 'sundry run-s "show --flag"', refused: /flag of npm's/ },
    { line: 'sundry npm-run-all --race clean', refused: /needs --parallel/ },
  ],
);

const server = createServer(({ method, url }, response) =>
  response.writeHead(url === `/${method}` ? 200 : 404).end(),
);
beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => void server.close());

compareWithTool(
  'wait-on',
  { setup: 'touch there', env: () => ({ AT: `127.0.0.1:${server.address().port}` }) },
  [
    'sundry wait-on http://$AT/HEAD tcp:$AT',
    'sundry wait-on -d 10 -t 30s --status-codes 404 http-get://$AT/HEAD',
    '(sleep 0.2; touch late) & sundry wait-on -i 10 -w 20 file:there late && ls',
    'sundry wait-on -r missing',
    { line: 'sundry wait-on --timeout 300 http://$AT/GET', fails: true },
    { line: 'sundry wait-on localhost:3000', refused: /write tcp:localhost:3000/ },
  ],
);
