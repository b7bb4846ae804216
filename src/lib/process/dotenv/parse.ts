import { getVariable, type Variables } from '../environment.js';
import { type DotenvFile, readAssignments } from './lines.js';
import { type Precedence, Resolver } from './resolve.js';

export interface DotenvOptions {
  /** The variables that are set already. References see them, before the text's own. Default: none. */
  env?: Variables | undefined;
  /** References see the text's own variables first. */
  override?: boolean | undefined;
  /** Whether `${NAME}` and `$NAME` are replaced. Default: true. */
  expand?: boolean | undefined;
  /** What messages call the text, such as a quoted path. */
  label?: string | undefined;
}

/** A variable that a file sets, and the line that does. */
export interface DotenvEntry {
  name: string;
  value: string;
  place: string;
}

/**
 * Reads the text of a `.env` file. A mistake is a `BadFormatError` that gives the line's number, and never its
 * text. The parsers that Node and dotenv have drop or misread such a line in silence.
 *
 * @example
 * parseDotenv('HOST=db\nURL="pg://${HOST}/app" # local'); // { HOST: 'db', URL: 'pg://db/app' }
 */
export function parseDotenv(source: string, options: DotenvOptions = {}): Record<string, string> {
  const { env = {}, override = false, expand = true, label } = options;
  const lines = readAssignments({ text: source, label }, expand);
  const resolver = new Resolver([lines], { env, override });
  return Object.fromEntries(lines.map((line) => [line.name, resolver.valueFor(line)]));
}

/** The changes that several files make to an environment. Each may refer to the others. */
export function combineDotenv(files: readonly DotenvFile[], precedence: Precedence): DotenvEntry[] {
  const { env, fixed = {}, override } = precedence;
  const resolver = new Resolver(
    files.map((file) => readAssignments(file, true)),
    precedence,
  );
  return resolver.winners
    .filter(
      ({ name }) =>
        (getVariable(fixed, name) ?? (override ? undefined : getVariable(env, name))) === undefined,
    )
    .map((line) => ({ name: line.name, value: resolver.valueFor(line), place: line.place }));
}
