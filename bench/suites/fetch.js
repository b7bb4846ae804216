import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { largeFileCommand } from '../inputs.js';

async function startNginx({ dir, env, sh }) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const address = `127.0.0.1:${probe.address().port}`;
  await once(probe.close(), 'close');
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${kind};`,
  );
  writeFileSync(
    join(dir, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
     http { ${temporary.join(' ')} access_log off; sendfile on; server { listen ${address}; root served; } }`,
  );
  const server = spawn('nginx', ['-e', 'stderr', '-p', dir, '-c', 'nginx.conf'], { env, stdio: 'inherit' });
  sh(`curl -sf --retry 5 --retry-connrefused http://${address}/small.txt`);
  return { server, url: `http://${address}` };
}

export default async function* fetch(context) {
  const { sh, scale } = context;
  sh(`mkdir served; echo hello > served/small.txt; ${largeFileCommand('served/large.bin', 1024 * scale)}`);
  const digest = sh('openssl dgst -sha256 -r served/large.bin').slice(0, 64);
  const { server, url } = await startNginx(context);
  const saved = {
    prepare: 'rm -f out.bin',
    answer: 'cmp out.bin served/large.bin && echo same',
    memory: 150,
  };
  try {
    yield {
      ...saved,
      name: 'Downloading 1 GiB from nginx ÷ `curl`',
      ours: `sundry fetch ${url}/large.bin -o out.bin`,
      peer: `curl -sf ${url}/large.bin -o out.bin`,
      target: 1.5,
    };
    yield {
      ...saved,
      name: 'The same with `--checksum` ÷ `curl` and then `sha256sum -c`',
      ours: `sundry fetch ${url}/large.bin -o out.bin --checksum sha256:${digest}`,
      peer: `curl -sf ${url}/large.bin -o out.bin && echo '${digest}  out.bin' | sha256sum -c --quiet`,
      target: 0.7,
    };
    sh(`ssh-keygen -q -t ed25519 -N '' -f key; ssh-keygen -q -Y sign -f key -n file served/large.bin
        echo "me $(cat key.pub)" > allowed`);
    yield {
      ...saved,
      name: 'The same with `--signer` ÷ `curl` and then `ssh-keygen -Y verify`',
      ours: `sundry fetch -s ${url}/large.bin -o out.bin --signer key.pub`,
      peer: `curl -sf ${url}/large.bin -o out.bin && ssh-keygen -q -Y verify -f allowed -I me -n file -s served/large.bin.sig < out.bin`,
      target: 1,
    };
    yield {
      name: 'A small request ÷ `node -e 0`',
      ours: `sundry fetch ${url}/small.txt`,
      peer: 'node -e 0',
      target: 2.5,
      memory: 150,
      quick: true,
      answer: 'cat',
      expect: 'hello',
    };
    for (const line of ['curl -fsSL', 'wget -qO-'])
      yield {
        name: `\`${line}\` of a small file ÷ \`node -e 0\``,
        ours: `sundry ${line} ${url}/small.txt`,
        peer: 'node -e 0',
        target: 1.6,
        quick: true,
        answer: 'cat',
        expect: 'hello',
      };
  } finally {
    server.kill();
  }
}
