/* The tree as it is written. Names are not yet resolved and nothing has a type. */
import type { Source, Span } from './source.js';

export interface Name {
  text: string;
  at: Span;
}

export type TypeNode = { at: Span } & (
  | { kind: 'named'; name: Name; of: TypeNode | undefined }
  | { kind: 'array'; element: TypeNode }
  | { kind: 'record'; fields: { type: TypeNode; name: Name }[] }
  | { kind: 'routine'; signature: Signature }
);

export type Passing = 'value' | 'Const' | 'Ref';

export interface Parameter {
  passing: Passing;
  type: TypeNode;
  name: Name;
  fallback: Expression | undefined;
  /** The comment that describes it. */
  comment: string | undefined;
}

export interface Signature {
  shape: boolean;
  result: TypeNode | undefined;
  parameters: Parameter[];
}

/** An argument, or an entry between braces: `value` or `label -> value`. */
export interface Entry {
  label: Expression | undefined;
  value: Expression;
}

export type BinaryOperator =
  ('+' | '-' | '*' | '/' | '^' | 'Mod') | ('=' | '<>' | '<' | '<=' | '>' | '>=') | ('And' | 'Or');

export type Expression = { at: Span } & (
  | { kind: 'literal'; value: number | string | boolean }
  | { kind: 'time'; text: string }
  /** `$"…"`: its plain texts, and the values between them. */
  | { kind: 'interpolation'; pieces: (string | Expression)[] }
  | { kind: 'name'; text: string }
  | { kind: 'array'; items: Expression[] }
  | { kind: 'braces'; entries: Entry[] }
  | { kind: 'unary'; operator: '-' | '+' | 'Not'; operand: Expression }
  | { kind: 'binary'; operator: BinaryOperator; operatorAt: Span; left: Expression; right: Expression }
  | { kind: 'field'; record: Expression; name: Name }
  | { kind: 'index'; container: Expression; index: Expression }
  | { kind: 'call'; callee: Expression; entries: Entry[] }
);

export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>;

export interface Declaration {
  kind: 'declare';
  at: Span;
  constant: boolean;
  type: TypeNode;
  variables: { name: Name; value: Expression | undefined }[];
}

export interface Placement {
  position: Expression;
  rotate: Expression | undefined;
  scale: Expression | undefined;
}

export interface Handler {
  type: Name | undefined;
  name: Name | undefined;
  body: Statement[];
}

export type Statement =
  | Declaration
  | ({ at: Span } & (
      | { kind: 'assign'; target: Expression; value: Expression }
      | { kind: 'call'; call: ExpressionOf<'call'>; placement: Placement | undefined }
      | { kind: 'output'; values: Expression[] }
      | { kind: 'return'; value: Expression | undefined }
      | { kind: 'throw'; value: Expression }
      | { kind: 'Break' | 'Continue' }
      | { kind: 'if'; branches: { condition: Expression; body: Statement[] }[]; otherwise: Statement[] }
      | { kind: 'while'; condition: Expression; body: Statement[] }
      | {
          kind: 'for';
          name: Name;
          from: Expression;
          to: Expression;
          step: Expression | undefined;
          body: Statement[];
        }
      | { kind: 'over'; items: Expression; name: Name; parallel: Expression | undefined; body: Statement[] }
      | { kind: 'try'; body: Statement[]; handlers: Handler[]; cleanup: Statement[] | undefined }
    ));

export type StatementOf<Kind> = Extract<Statement, { kind: Kind }>;

export interface Routine {
  name: Name;
  signature: Signature;
  /** The declarations before `Begin`, then the statements. */
  body: Statement[];
  /** The closing `End`. */
  endAt: Span;
  comment: string | undefined;
}

export interface File {
  source: Source;
  includes: Name[];
  types: { name: Name; type: TypeNode }[];
  constants: Declaration[];
  routines: Routine[];
  programs: Routine[];
}
