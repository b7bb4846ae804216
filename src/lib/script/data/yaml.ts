export { readYaml, splitYaml } from './read-yaml.js';
export { updateYaml } from './update-yaml.js';
export { writeYaml } from './write-yaml.js';
