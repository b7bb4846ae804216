import * as errors from '../../errors/index.js';
import type { ErrorEntry, Group, RoutineEntry } from './entry.js';

/** The errors that a script can also make, by their parent. */
const CHILDREN = {
  Error: [
    'IllegalArgumentError',
    'BadFormatError',
    'DecodeError',
    'EofError',
    'UnexpectedEofError',
    'ClassCastError',
    'NilClassError',
    'NilThrownError',
    'UnsupportedError',
    'SystemError',
  ],
  SystemError: [
    'FileNotFoundError',
    'FileExistsError',
    'IsADirectoryError',
    'NotADirectoryError',
    'PermissionError',
    'TimeoutError',
    'ChildProcessError',
    'ProcessLookupError',
    'InterruptedError',
    'BlockingIoError',
    'ConnectionError',
    'IoError',
  ],
  ConnectionError: [
    'BrokenPipeError',
    'ConnectionAbortedError',
    'ConnectionRefusedError',
    'ConnectionResetError',
  ],
  IoError: ['InsufficientCapacityError'],
} as const;

const FIELDS: Readonly<Record<string, string>> = {
  SystemError: 'Text path',
  ChildProcessError: 'Number status',
};

const MAKEABLE = [
  { name: 'Error', fields: 'Text message, Text hint, Text code, Text name', Class: errors.SundryError },
  ...Object.entries(CHILDREN).flatMap(([parent, names]) =>
    names.map((name) => ({
      name,
      parent,
      fields: FIELDS[name] ?? '',
      Class: errors[name],
    })),
  ),
];

function defineMaker({ name, Class }: (typeof MAKEABLE)[number]): RoutineEntry {
  return {
    signature: `${name} ${name}(Text message, Text hint = "")`,
    doc: 'A new error, for `Throw`.',
    effects: [],
    make: () => (message: string, hint: string) => {
      const options = { hint: hint || undefined, reason: message };
      // A system error would add its usual reason after the message.
      return new Class(
        Class === errors.SystemError || Class.prototype instanceof errors.SystemError ? '' : message,
        options,
      );
    },
  };
}

export const ERRORS: Group = {
  title: 'Errors',
  intro:
    'A script makes one by its name, as in `Throw TimeoutError("too slow", hint -> "try later");`, where the hint is ' +
    'optional. The sections above list the errors of their own routines.',
  errors: [
    ...MAKEABLE.map(({ Class, ...entry }): ErrorEntry => ({ ...entry, make: () => Class })),
    { name: 'LimitError', parent: 'InsufficientCapacityError', make: () => errors.LimitError },
    { name: 'TaskErrors', parent: 'Error', fields: 'Error[] errors', make: () => errors.TaskErrors },
  ],
  routines: MAKEABLE.map(defineMaker),
};
