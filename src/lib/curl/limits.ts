import type { Limit } from '../errors/index.js';

/** libcurl cannot stream a message to an MQTT broker, so it is held in memory. */
export const MQTT_MESSAGE_LIMIT: Limit = {
  name: 'the size of an MQTT message',
  max: 16 * 2 ** 20,
  unit: 'bytes',
};
