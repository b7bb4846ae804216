export { handleOf } from './easy.js';
export { findOption } from './option-table.js';
export { MQTT_MESSAGE_LIMIT } from './limits.js';
export { stopIdleThreads } from './thread/pool.js';
