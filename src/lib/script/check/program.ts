import type { Diagnostics } from '../diagnostics.js';
import type * as ast from '../syntax/ast.js';
import { Checker } from './checker.js';
import { declareVariable } from './names.js';
import { resolveSignature, resolveType } from './resolve-types.js';
import { canFinish } from './statements.js';
import type { ExpressionOf, Program, Routine } from './tree.js';
import { describeType, isInvalid, isOrdered, routineOf, type Type } from './types.js';

/**
 * Checks a program whole, and throws a `CompileError` if it has mistakes.
 *
 * @param files Each file after those that it includes, so the main one is last.
 * @param checker For a caller that wants what was found, also when there are mistakes.
 */
export function checkProgram(
  files: readonly ast.File[],
  diagnostics: Diagnostics,
  checker = new Checker(diagnostics),
): Program {
  checker.types.define(files.flatMap((file) => file.types));
  const declare = (node: ast.Routine): [ast.Routine, Routine] => [
    node,
    checker.addRoutine(node.name.text, resolveSignature(checker.types, node.signature)),
  ];
  const routines = files.flatMap((file) => file.routines).map(declare);
  for (const [{ name }, routine] of routines)
    defineGlobal(checker, name, { kind: 'routine', type: routine.type, routine });
  const mains = findPrograms(files, diagnostics).map(declare);
  for (const [node, { type }] of mains)
    checkFlags(
      checker,
      node,
      type.parameters.map((parameter) => parameter.type),
    );

  const constants = checkConstants(
    checker,
    files.flatMap((file) => file.constants),
  );
  for (const [node, routine] of [...routines, ...mains]) checkRoutine(checker, node, routine);
  for (const { routine, value } of checker.deferred) checkComputation(checker, routine, value);
  checker.waits.settle(diagnostics);
  diagnostics.throwIfAny();
  return {
    routines: checker.routines,
    constants,
    main: mains[0]![1],
    hasFinally: checker.hasFinally,
  };
}

function defineGlobal(checker: Checker, name: ast.Name, value: ExpressionOf<'routine' | 'variable'>): void {
  checker.noteName(name.at, value.kind === 'routine' ? value.routine : value.variable);
  if (checker.globals.has(name.text))
    checker.refuse(name.at, `'${name.text}' is already defined`, 'rename one of them');
  else checker.globals.set(name.text, value);
}

function findPrograms(files: readonly ast.File[], diagnostics: Diagnostics): ast.Routine[] {
  const { source, programs } = files.at(-1)!;
  for (const { name } of files.slice(0, -1).flatMap((file) => file.programs))
    diagnostics.report(
      name.at,
      'an included file cannot have a Program',
      'keep only types, constants and routines in it',
    );
  for (const { name } of programs.slice(1))
    diagnostics.report(name.at, 'there is already a Program', 'a script has one');
  if (programs.length === 0)
    diagnostics.report(
      { source, start: 0, end: 0 },
      'the script has no Program',
      'add statements, or Program( ) Begin … End;',
    );
  return programs;
}

/** `keepDays` and `keep_days` are both `keep-days`. */
export function toFlagName(parameter: string): string {
  const words = parameter.replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z]{2})/g, '$1$3-$2$4');
  return words.replace(/(?<=[^_])_(?=[^_])/g, '-').toLowerCase();
}

/** The Program's parameters are typed on a command line. */
function checkFlags(checker: Checker, node: ast.Routine, types: Type[]): void {
  const flags = new Set<string>();
  for (const [index, { name, passing, type: written }] of node.signature.parameters.entries()) {
    const type = types[index]!;
    if (
      type.kind !== 'Logical' &&
      !isOrdered(type.kind === 'array' ? type.element : type) &&
      !isInvalid(type)
    ) {
      const hint = 'a flag can be Logical, Text, Number or Time, or an array of one of the last three';
      checker.refuse(written.at, `${describeType(type)} cannot come from a command line`, hint);
    }
    if (passing === 'Ref') checker.refuse(name.at, "the Program's parameters cannot be Ref", "remove 'Ref'");
    const flag = toFlagName(name.text);
    if (flags.has(flag))
      checker.refuse(name.at, `two parameters make the flag --${flag}`, 'rename one of them');
    flags.add(flag);
  }
}

function checkConstants(checker: Checker, declarations: ast.Declaration[]): Program['constants'] {
  const constants = declarations.flatMap((declaration) => {
    const type = resolveType(checker.types, declaration.type);
    return declaration.variables.map(({ name, value }) => {
      const variable = checker.makeVariable(name.text, type, 'borrowed', 'constant');
      defineGlobal(checker, name, { kind: 'variable', type, variable });
      checker.unsetConstants.add(variable);
      return {
        variable,
        value,
        initializer: checker.addRoutine(`Const ${name.text}`, routineOf(false, type, [])),
      };
    });
  });
  for (const { variable, value, initializer } of constants) {
    checkComputation(checker, initializer, value!);
    checker.unsetConstants.delete(variable);
  }
  return constants;
}

/** Makes a routine that only gives a value. */
function checkComputation(checker: Checker, routine: Routine, node: ast.Expression): void {
  checker.within(routine, () => {
    routine.body = [{ kind: 'return', at: node.at, value: checker.expect(node, routine.type.result) }];
  });
}

function checkRoutine(checker: Checker, node: ast.Routine, routine: Routine): void {
  const { parameters, result, shape } = routine.type;
  checker.within(routine, () => {
    routine.parameters = parameters.map(({ name, type, passing }, index) => {
      const fixedAs = passing === 'Const' ? 'constant' : undefined;
      const variable = checker.makeVariable(name, type, passing === 'Ref' ? 'ref' : 'borrowed', fixedAs);
      return declareVariable(checker, node.signature.parameters[index]!.name, variable);
    });
    routine.body = checker.checkBlock(node.body);
  });
  if (result.kind !== 'nothing' && canFinish(routine.body))
    checker.refuse(
      node.endAt,
      `'${routine.name}' can reach its end without a result`,
      "end every path with 'Return'",
    );
  if (shape) {
    const hint = 'do this before placing the shape, and pass the result in';
    checker.waits.forbid(routine, undefined, `the Shape '${routine.name}' cannot wait`, hint);
  }
}
