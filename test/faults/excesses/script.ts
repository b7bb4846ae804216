import { hole, MiB } from '../inputs.js';

const program = (body) => `Program() Begin ${body} End;`;

export default {
  ARRAY_LIMIT: { line: `sundry run -e 'Output Length(Repeat(0, 10000000000));'` },
  CALL_DEPTH_LIMIT: {
    input: () =>
      `Function F() Begin If Length(ReadText("input")) > 0 Then F(); EndIf; End; ${program('F();')}`,
    line: 'sundry run input',
  },
  DIAGNOSTIC_LIMIT: { input: () => program('Output x;\n'.repeat(100_000)), line: 'sundry run input' },
  NESTING_LIMIT: { input: () => program(`Output ${'('.repeat(MiB)}`), line: 'sundry run input' },
  PARALLEL_LIMIT: {
    input: () =>
      program(
        `${Array.from({ length: 150 }, (_, n) => `Over [1] As x${n} Parallel 2 Do`).join(' ')} ${'EndOver;'.repeat(150)}`,
      ),
    line: 'sundry run input',
  },
  PARAMETER_LIMIT: {
    input: () =>
      `Function F(${Array.from({ length: 100_000 }, (_, index) => `Number p${index}`)}) Begin End;`,
    line: 'sundry run input',
  },
  PNG_LIMIT: { line: `sundry run -o out.png -e 'Circle(1000000) => {0, 0};'` },
  SCRIPT_SIZE_LIMIT: { line: 'sundry run /dev/zero' },
  TYPE_SIZE_LIMIT: {
    // Each type is twice as long as the one before.
    input: () =>
      `Type T0 = Number; ${Array.from({ length: 60 }, (_, n) => `Type T${n + 1} = Function(T${n} x, T${n} y);`).join('')} ${program('')}`,
    line: 'sundry run input',
  },
  VALUE_LIMIT: { line: `${hole('2G')} sundry run -e 'Output ReadText("input");'` },
};
