/* The work of start-server-and-test. */
import { ChildProcessError } from '../../lib/errors/index.js';
import { type Program, startProgram, waitFor, type WaitForOptions } from '../../lib/process/index.js';
import { shellCall } from '../../lib/process/internal.js';
import type { BaseCommand } from '../base-command.js';
import { prepareForPrograms } from './lifetime.js';
import { readJsonIfPresent } from './saved-json.js';
import { runNamedProgram } from './run-named.js';

export interface Server {
  /** A script's name or a command for the shell, as is the test. */
  start: string;
  /** Each as it is shown, as a target of `waitFor`, and with the method to ask with. */
  addresses: { shown: string; target: string; method: 'GET' | 'HEAD' }[];
}

export interface ServeAndTestPlan {
  servers: Server[];
  test: string;
  waitOptions: WaitForOptions & { status: [number] };
  /** Further lines for the heading. */
  remarks: string[];
}

function describePlan({ servers, test, waitOptions, remarks }: ServeAndTestPlan): string {
  const lines = servers.flatMap(({ start, addresses }, at) => [
    `${at + 1}: starting server using command "${start}"`,
    `and when url "[ ${addresses.map(({ shown }) => `'${shown}'`).join(', ')} ]" is responding with HTTP status code ${waitOptions.status[0]}`,
  ]);
  return [...lines, ...remarks, `running tests using command "${test}"`, '', ''].join('\n');
}

async function awaitServer(program: Program, server: Server, options: WaitForOptions): Promise<void> {
  const done = new AbortController();
  const signal = AbortSignal.any([done.signal, options.signal!]);
  const ready = server.addresses.map(({ target, method }) => waitFor(target, { ...options, method, signal }));
  const ended = program.ended.then(({ status }) => {
    throw new ChildProcessError('', { reason: `'${server.start}' ended too soon, with status ${status}` });
  });
  await Promise.race([Promise.all(ready), ended]).finally(() => done.abort());
}

/** Starts each server when the one before it is ready, runs the test, and stops them from the last to the first. */
export async function serveAndTest(command: BaseCommand, typed: ServeAndTestPlan): Promise<void> {
  const { signal } = command;
  const { scripts } = ((await readJsonIfPresent('package.json')) ?? {}) as {
    scripts?: Record<string, string>;
  };
  const lineOf = (name: string): string =>
    scripts && Object.hasOwn(scripts, name) ? `npm run ${name}` : name;
  const servers = typed.servers.map((server) => ({ ...server, start: lineOf(server.start) }));
  const test = lineOf(typed.test);
  await command.stdout.text(describePlan({ ...typed, servers, test }));
  await command.stdout.flush();

  prepareForPrograms(Infinity);
  const programs: Program[] = [];
  try {
    for (const server of servers) {
      const { command: words, verbatim } = shellCall(server.start, [], undefined, {});
      programs.unshift(await startProgram(words, { verbatim, stdin: 'ignore', grace: Infinity, signal }));
      await awaitServer(programs[0]!, server, { ...typed.waitOptions, signal });
    }
    const { command: words, verbatim } = shellCall(test, [], undefined, {});
    const { status } = await runNamedProgram(command, words, { verbatim, grace: Infinity });
    if (status !== 0) throw new ChildProcessError('', { reason: `'${test}' failed with status ${status}` });
  } finally {
    for (const program of programs) await program.stop({ stopSignal: 'SIGINT', ownSignal: 'SIGTERM' });
  }
}
