export { findPackage } from './package.js';
