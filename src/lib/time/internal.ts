export { parseAnyTime } from './parse/any.js';
