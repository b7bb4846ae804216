export { attempt, attemptAsync, errorCodeOf, throwIfAborted } from './convert.js';
export { checkLimit, describeLimit } from './limit.js';
export { didYouMean } from './suggest.js';
