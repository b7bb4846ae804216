export { deleteJson } from './delete.js';
export { JsonPathError, JsonSyntaxError } from './errors.js';
export { editJsonFile, type JsonEditor } from './file.js';
export type { JsonPath } from './path.js';
export { type JsonOptions, queryJson, type QueryJsonOptions } from './query.js';
export { setJson } from './set.js';
