export { readCsv, readCsvFile } from './read-csv.js';
export { writeCsv } from './write-csv.js';
