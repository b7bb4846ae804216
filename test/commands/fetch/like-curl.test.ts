import { describe, expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { filesIn, noise, record } from '../../support/http.js';
import { needPeers } from '../../support/peers.js';
import { shell } from '../../support/process.js';

const FILES = {
  'a.txt': 'one two\r\nthree&four\n',
  'b c.bin': noise(3000),
  'page.html': '<p>',
  'body.json': '{"a":\n1}\n',
  headers: 'X-One: 1\r\n\r\nX-Two: 2\r\n',
  netrc: '# mine\nmachine other login no password no\nmachine 127.0.0.1\n  login ann\n  password "s e"\n',
  hosts:
    'default login any password one\nmachine localhost login bob password 2\nmachine 127.0.0.1 login ann password 1\n',
  jar: '127.0.0.1\tFALSE\t/\tFALSE\t0\tkept\tyes\n127.0.0.1\tFALSE\t/\tFALSE\t1\told\tno\n127.0.0.1\tFALSE\t/deep\tFALSE\t0\tdeep\tno\n',
};

/** `/301` and so on redirect to `/end`, and `/cookie` sets a cookie on the way. The query may add headers. */
function answer(response, { target }) {
  response.sendDate = false;
  const [, status] = /^\/(\d{3})/.exec(target) ?? [];
  if (target.includes('?h:'))
    for (const [name, value] of new URLSearchParams(target.split('?h:')[1]))
      response.appendHeader(name, value);
  if (target === '/away')
    response.writeHead(302, { Location: `http://localhost:${response.socket.localPort}/end` });
  else if (target === '/cookie') response.writeHead(302, { 'Set-Cookie': 'id=7; Path=/', Location: '/end' });
  else if (status) response.writeHead(Number(status), { Location: "/end?q='a'", 'Content-Length': 5 });
  else response.writeHead(200, { 'Content-Type': 'text/plain', 'Content-Length': 5, 'X-Twice': ['a', 'b'] });
  response.end('body\n');
}

/** What may differ: the program's name, the boundary, and the order of headers. */
function normalise({ method, version, target, rawHeaders, body }) {
  const unbound = (text) => text.replace(/-{24}[\da-f]{16,}/g, 'BOUNDARY');
  const multipart = unbound(body) !== body;
  const headers = rawHeaders
    .flatMap((name, at) => (at % 2 ? [] : `${name}: ${unbound(rawHeaders[at + 1])}`))
    .filter(
      (line) => !/^(Expect|Proxy-Connection):/.test(line) && !(multipart && /^Content-Length/.test(line)),
    )
    .map((line) => line.replace(/^(User-Agent: )(curl\/.*|sundry)$/, '$1'));
  return { method, version, target, headers: headers.sort(), body: unbound(body) };
}

async function compare(context, line) {
  needPeers(context, 'curl');
  const { url, requests } = await record(answer);
  const sides = [];
  for (const program of ['curl -q -L -f', 'sundry fetch']) {
    const cwd = tempDir(FILES);
    const { status, stdout } = await shell(`${program} -s ${line} | cat`, {
      cwd,
      env: { U: url, PORT: new URL(url).port },
      input: 'from\nstdin',
    });
    sides.push({ status, stdout, files: filesIn(cwd), requests: requests.splice(0).map(normalise) });
  }
  expect(sides[0].requests).not.toEqual([]);
  expect(sides[1]).toEqual(sides[0]);
}

const table = (text) => text.trim().split(/\s*\n\s*/);

describe('sends what curl sends, and prints what it prints', () => {
  test.for(
    table(String.raw`
      $U
      "$U/a/./b/../c?x='1'&y=\"2\"#part" "${'$'}{U#http://}/no-scheme"
      --path-as-is $U/a/../b
      -X DELETE $U/x -X PATCH
      -X POST $U
      -H 'X-A: 1' -H 'X-A: 2' -H 'Accept:' -H 'X-Empty;' -H 'Host: example.test' -H 'X-Name: Zoë' $U
      -H @headers -A agent/1 -e http://from.test/ $U
      -A '' -H 'X-Name: Zoë' -d 'ü' $U
      -d a=1 -d 'b=2 3' --data-raw @raw -d @a.txt --data-binary @a.txt $U
      -d '' $U
      -d @- $U
      --data-binary '@b c.bin' -H 'content-type: image/png' $U
      --data-binary @- -H 'Transfer-Encoding: chunked' $U
      --data-urlencode 'a b&ü~*' --data-urlencode '=x=y' --data-urlencode 'n=a@b' --data-urlencode f@a.txt --data-urlencode @a.txt $U
      --json @body.json --json ' ' $U
      --json '{}' -H 'Accept: text/x' -X PUT $U
      -G -d a=1 --data-urlencode 'q=x y' "$U/find?z=0"
      -G -I -d a=1 $U
      --url-query 'q=a b' --url-query +r=%20 -d c $U
      -F a=1 -F 'f=@a.txt' -F 'g=@b c.bin' -F 'h=<a.txt' -F 'p=@page.html;filename=x"y.png' $U
      -F 'f=@a.txt;type=text/csv; charset=utf-8;filename="a;b"' -F 'j={};type=application/json' --form-string 's=@a;b' $U
      -F 'f=@-' -F 'q="a;\"b"' -F 'h=x;headers="X-Part: 1"' -F 'ü=ö' $U
      -F a=1 -H 'Content-Type: multipart/form-data' $U
      -T a.txt $U/to -T 'b c.bin' $U/folder/
      -T - $U/to
      -T '{a.txt,page.html}' $U
      -u 'ann:pä:ss' $U
      "${'$'}{U/\/\//\/\/ann:p%40ss@}/x"
      --netrc-file netrc $U
      --oauth2-bearer abc $U
      -b 'a=1; b=2' $U
      -b jar -b x=1 $U
      -b missing $U/cookie $U/again
      -r 0-9 $U
      --compressed $U
      -z 'Sun, 06 Nov 1994 08:49:37 GMT' $U
      "$U/{a,b}/[08-10:2]" "$U/\[x\]"
      -g "$U/{a,b}[1-2]"
      -I $U/302 $U/404
      -i $U/302
      -D - -o /dev/null $U/301
      -i $U/404
      --no-fail -i $U/500
      --no-location -w '%{redirect_url}' $U/302
      -w '%{http_code} %{num_redirects} %{url_effective} %{size_download} %{size_upload} %{size_header} %{content_type} %header{x-twice} %{method} %{http_version} %{remote_ip} %%\n' -d abc $U/307
      -w '%{http_code} %{exitcode}%{onerror}!' $U/200 $U/404
      -x $U -U 'ann:secret' $U/through
      --resolve "site.test:${'$'}{U##*:}:127.0.0.1" "http://site.test:${'$'}{U##*:}/"
      -0 -d a $U
      -0 -x $U $U/through
      -H 'Host:' -0 -A ' ' $U
      --tr-encoding $U
      --no-keepalive --ssl-no-revoke --keepalive-time 5 --ciphers DEFAULT $U
      --connect-to "other.test:81:x:1" --connect-to "site.test::127.0.0.1:$PORT" http://site.test/a
      --connect-to ":81::$PORT" -w '%{url_effective} %{remote_port}' http://127.0.0.1:81/
      --resolve "site.test:$PORT:127.0.0.1" --resolve "*:$PORT:127.0.0.2" "http://site.test:$PORT/"
      --netrc-optional --netrc-file missing $U
      --netrc-file netrc $U/away
      --netrc-file <(tail -n +2 hosts) --netrc-optional "http://bob@localhost:$PORT/" "http://ann:own@127.0.0.1:$PORT/"
      -z 20200102 $U
      -z '-02 Jan 2020 03:04:05 EST' $U
      -z 'Nov 6 94' -o a.txt -w '%{http_code}' "$U/?h:Last-Modified=Sat,+05+Nov+1994+00:00:00+GMT"
      -z '-Nov 6 94' -i "$U/?h:Last-Modified=Monday,+07-Nov-94+00:00:00+GMT"
      -z 'Nov 6 94' -o a.txt "$U/?h:Last-Modified=Mon+Nov++7+00:00:00+1994"
      -z nonsense $U
      -b '' "$U/a%20b/c?h:Set-Cookie=a=1&Set-Cookie=bb=2;Path=/a%2520b/d" $U/a%20b/d $U/a%2520b/d $U/a%20bc
      -b '' "$U/%7Ea/?h:Set-Cookie=a=1;Path=/%257Ea" $U/%7Ea $U/~a
      -b '' -H 'Host: site.test' "$U/?h:Set-Cookie=a=1;Domain=site.test&Set-Cookie=b=2;Domain=127.0.0.1" $U
      -b jar -H 'Host: site.test:81' $U
      -b '' --connect-to "::127.0.0.1:$PORT" "http://intranet/?h:Set-Cookie=a=1;Domain=intranet" http://intranet/
      -b '' --connect-to "::127.0.0.1:$PORT" "http://a.com/?h:Set-Cookie=a=1;Domain=com&Set-Cookie=b=2;Secure" http://a.com/
      -b '' "http://localhost:$PORT/?h:Set-Cookie=a=1;Domain=localhost;Secure" "http://localhost:$PORT/"
      -b '' "$U/?h:Set-Cookie=a=1;Domain=127.0.0.1&Set-Cookie=__Host-b=2" $U "$U/?h:Set-Cookie=a=;Max-Age=0" $U
      -D /dev/stdout $U/302 $U
      -D /dev/fd/1 -o out -w done $U
      --no-clobber -o a.txt -o a.txt -o new -w '%{filename_effective} ' $U $U $U
      --clobber -OJ "$U/x?h:Content-Disposition=attachment;filename=a.txt"
      --no-clobber -OJ "$U/x?h:Content-Disposition=attachment;filename=a.txt"
      -o one -o two $U
      --proto =https --proto +http $U
      -w '%{num_connects} ' $U/302 $U
      "$U/api" -H 'accept: */*' -H 'sec-ch-ua: "Chromium";v="131"' -b 'sid=1' -H 'Connection: keep-alive' --data-raw $'{"a":"it\'s\\n"}' --compressed --insecure
    `),
  )('%s', (line, context) => compare(context, line));
});

describe('changes the method on a redirect as curl does', () => {
  test.for([
    ...['-d a=1', '-T a.txt', '-F f=@a.txt', '-X PUT -d a=1', '--post302 --json {}'].map(
      (flags) => `${flags} "$U/{301,302,303,307,308}"`,
    ),
    `-u ann:secret -e ';auto' -b a=1 $U/302`,
  ])('%s', (line, context) => compare(context, line));
});
