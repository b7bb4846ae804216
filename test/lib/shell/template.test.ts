import { readdirSync } from 'node:fs';
import { $, ShellSyntaxError } from 'sundry/shell';
import { expect, test, vi } from 'vitest';
import { tempDir } from '../../support/files.js';

const ODD = `a b; touch no $(touch no) * ' " \\ ~ {a,b}\nE\n`;

test('a value is one word and never syntax, whatever stands around it', async () => {
  const cwd = tempDir();
  const $$ = $({ cwd, dialect: 'bash' });
  expect(await $$`printf '[%s]' ${ODD} '<${ODD}>' "<${ODD}>" ${''} ${[]} ${[1, ODD]}`.text()).toBe(
    `[${ODD}][<${ODD}>][<${ODD}>][][1][${ODD}]`,
  );
  expect(
    await $$`cat <<'E'; v=${ODD}; echo "$(echo ${'$v'})" # ${ODD}
${ODD}.
E`.text(),
  ).toBe(`${ODD}.\n$v\n`);
  expect(await $$`case x in ${'*'}) echo no;; esac; echo $((${2} + 1))`.text()).toBe('3\n');
  expect(await $$({ quiet: true })`${'v=1'} || echo $((${'v=1'}))`.status()).toBe(1);
  expect(readdirSync(cwd)).toEqual([]);
});

test('the text is taken as it is typed', async () => {
  expect(await $`printf '%s\n' a\ b \${HOME+set} \`echo c\``.lines()).toEqual(['a b', 'set', 'c']);
});

test.for([undefined, null, {}, NaN, [[1]], 'a\0'])('%j is no value', async (value) => {
  await expect($`echo ${value}`).rejects.toMatchObject({ code: 'ERR_ILLEGAL_ARGUMENT' });
});

test('a string in parentheses is refused', () => {
  expect(() => $('echo a')).toThrow(/takes a template/);
});

test('it gives text, bytes, JSON and the status', async () => {
  expect(await $({ input: '{"a": 1}', env: { PATH: '' } })`cat`.json()).toEqual({ a: 1 });
  expect([...(await $`printf '\377'`).bytes]).toEqual([255]);
  expect(await $`exit 3`.status()).toBe(3);
  expect(await $({ check: false, quiet: true })`echo e >&2; false`).toMatchObject({
    status: 1,
    stderr: 'e\n',
  });
  await expect($`echo no`.json()).rejects.toMatchObject({ code: 'ERR_BAD_FORMAT' });
});

test('a failure names the template and the cause, but no value', async () => {
  const error = await $({ quiet: true })`: ${'secret'}; echo why >&2; exit 4`.catch((thrown) => thrown);
  expect(error).toMatchObject({
    name: 'ChildProcessError',
    status: 4,
    message: expect.stringMatching(/: …;.*4: why/),
  });
  await expect($`if`.status()).rejects.toBeInstanceOf(ShellSyntaxError);
});

test("it leaves the process's folder, umask and variables alone", async () => {
  const spies = [vi.spyOn(process, 'chdir'), vi.spyOn(process, 'umask')];
  const cwd = tempDir({ 'a/f': 'x' });
  const text = await $({
    cwd,
    env: { V: '1' },
  })`cd a; umask 077; export W=2; touch g; cat f; echo $V; stat -c %a g`.text();
  expect([text, process.env.W]).toEqual(['x1\n600\n', undefined]);
  expect(spies.flatMap((spy) => spy.mock.calls.flat())).toEqual([]);
  vi.restoreAllMocks();
});

test('an abort stops it', async () => {
  await expect($({ signal: AbortSignal.timeout(50) })`sleep 60 | while :; do :; done`).rejects.toMatchObject({
    code: 'ERR_ABORTED',
  });
});
