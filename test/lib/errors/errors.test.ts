import { readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { describe, expect, test } from 'vitest';
import * as errors from '../../../src/lib/errors/index.js';
import { attempt, checkLimit, didYouMean } from '../../../src/lib/errors/internal.js';

const { createSystemError, errorToString, ioerror, toSundryError, TaskErrors } = errors;

describe('system errors', () => {
  test.each([
    ['BlockingIoError', 'SystemError', ['EAGAIN', 'EALREADY', 'EWOULDBLOCK', 'EINPROGRESS']],
    ['ChildProcessError', 'SystemError', ['ECHILD']],
    ['BrokenPipeError', 'ConnectionError', ['EPIPE']],
    ['ConnectionAbortedError', 'ConnectionError', ['ECONNABORTED']],
    ['ConnectionRefusedError', 'ConnectionError', ['ECONNREFUSED']],
    ['ConnectionResetError', 'ConnectionError', ['ECONNRESET']],
    ['FileExistsError', 'SystemError', ['EEXIST']],
    ['FileNotFoundError', 'SystemError', ['ENOENT']],
    ['InterruptedError', 'SystemError', ['EINTR']],
    ['IsADirectoryError', 'SystemError', ['EISDIR']],
    ['NotADirectoryError', 'SystemError', ['ENOTDIR']],
    ['PermissionError', 'SystemError', ['EACCES', 'EPERM']],
    ['ProcessLookupError', 'SystemError', ['ESRCH']],
    ['TimeoutError', 'SystemError', ['ETIMEDOUT']],
    ['IoError', 'SystemError', ['EIO']],
    ['SystemError', 'SundryError', ['ENOSPC']],
  ])('%s is a %s for %j', (name, parent, codes) => {
    for (const code of codes) {
      const errno = constants.errno[code];
      for (const error of [code, errno, -errno].map((form) => createSystemError(form, 'doing'))) {
        expect(error.constructor).toBe(errors[name]);
        expect(error).toBeInstanceOf(errors[parent]);
        expect(error).toMatchObject({
          name,
          errno,
          details: 'doing',
          message: `doing: ${errorToString(code)}`,
        });
      }
      expect(createSystemError(code).code).toBe(code);
      expect(errorToString(code)).not.toMatch(/^system error/);
    }
  });

  test('an unknown code still makes an error', () => {
    expect(createSystemError(99999)).toMatchObject({ code: 'UNKNOWN', message: 'system error 99999' });
    expect(createSystemError('constructor').constructor).toBe(errors.SystemError);
  });

  test('ioerror throws for a code or a reason, and not for 0', () => {
    expect(ioerror(0, 'fine')).toBeUndefined();
    expect(() => ioerror('ENOENT', 'cannot read', 'a', 16)).toThrow(
      "cannot read 'a' at offset 16: no such file or directory",
    );
    expect(() => ioerror(constants.errno.EACCES, 'x')).toThrow(errors.PermissionError);
    expect(() => ioerror('bad block', 'cannot read', 'a', 1)).toThrow(errors.IoError);
    expect(() => ioerror('bad block', 'cannot read', 'a', 1)).toThrow(
      "cannot read 'a' at offset 1: bad block",
    );
  });

  test.each(['EOF', 'ERROR', 'EMPTY_FILE', 'E', '', '0', 'toString'])(
    'ioerror throws an IoError for %j',
    (text) => {
      expect(() => ioerror(text, 'cannot read', 'a')).toThrow(errors.IoError);
    },
  );
});

test.each(['SundryError', 'IllegalArgumentError', 'FileNotFoundError', 'TaskErrors'])(
  'a subclass of %s may compute its message',
  (name) => {
    class Mine extends errors[name] {
      #count = 3;
      get message() {
        return `${this.#count} things`;
      }
    }
    class Further extends Mine {}
    expect([new Mine().message, String(new Further())]).toEqual(['3 things', `${name}: 3 things`]);
    expect(toSundryError(new Mine()).message).toBe('3 things');
  },
);

test('each class has its own name and a code that never changes', () => {
  const classes = Object.entries(errors).filter(
    ([name, value]) => value.prototype instanceof Error && name !== 'LimitError',
  );
  for (const [name, Class] of classes) expect(new Class()).toMatchObject({ name });
  expect(Object.fromEntries(classes.map(([name, Class]) => [name, new Class().code]))).toMatchSnapshot();
});

test('the end-of-file and format errors are not system errors, and the capacity error is', () => {
  for (const name of ['EofError', 'UnexpectedEofError', 'BadFormatError'])
    expect(new errors[name]()).not.toBeInstanceOf(errors.SystemError);
  expect(new errors.InsufficientCapacityError()).toBeInstanceOf(errors.IoError);
});

test('an illegal argument can name its parameter', () => {
  expect(new errors.IllegalArgumentError('must be even', { argument: 'n' }).message).toBe(
    "illegal argument 'n': must be even",
  );
});

test('whatever is thrown becomes one of ours', () => {
  expect(() => attempt('cannot read', '/no/such', () => readFileSync('/no/such'))).toThrow(
    errors.FileNotFoundError,
  );
  expect(() => attempt('cannot read', 'a\0', () => readFileSync('a\0'))).toThrow(errors.IllegalArgumentError);
  expect(toSundryError(null)).toBeInstanceOf(errors.NilThrownError);
  expect(toSundryError(AbortSignal.abort().reason)).toBeInstanceOf(errors.AbortError);
  expect(toSundryError('text')).toMatchObject({ code: 'ERR_SUNDRY', message: 'text' });
});

test('a limit names itself and its flag', () => {
  const limit = { name: 'a thing', max: 2 ** 21, unit: 'bytes', flag: '--max-thing' };
  checkLimit(limit, 2 ** 21);
  expect(() => checkLimit(limit, 2 ** 21 + 1, "'x'")).toThrow(
    expect.objectContaining({
      code: 'ERR_LIMIT',
      message: "'x': over the limit on a thing (2 MiB)",
      hint: 'raise it with --max-thing',
    }),
  );
});

test('suggestions catch swaps, slips and prefixes, and nothing far off', () => {
  const words = ['hash', 'fetch', 'encrypt'];
  expect(['hsah', 'FETH', 'enc', 'zebra'].map((word) => didYouMean(word, words))).toEqual([
    "did you mean 'hash'?",
    "did you mean 'fetch'?",
    "did you mean 'encrypt'?",
    undefined,
  ]);
});

describe('TaskErrors', () => {
  const [refused, missing] = [createSystemError('ECONNREFUSED'), createSystemError('ENOENT')];

  test('flattens, iterates and searches by class', () => {
    const group = new TaskErrors([new TaskErrors([refused, new TaskErrors(missing)]), null]);
    expect([...group]).toEqual([refused, missing, expect.any(errors.NilThrownError)]);
    expect(group.first()).toBe(refused);
    expect(group.filter(errors.SystemError)).toEqual([refused, missing]);
    expect([group.contains(errors.ConnectionError), group.contains(errors.TimeoutError)]).toEqual([
      true,
      false,
    ]);
    expect(new TaskErrors().first()).toBeUndefined();
  });

  test('keeps its summary short', () => {
    const { message } = new TaskErrors(Array(200_000).fill(new Error('x'.repeat(1000))));
    expect(message).toMatch(/^200000 errors: .* and 199997 more$/);
    expect(message.length).toBeLessThan(700);
  });
});
