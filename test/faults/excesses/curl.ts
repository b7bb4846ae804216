import { hole } from '../inputs.js';

export default {
  MQTT_MESSAGE_LIMIT: { line: `${hole('2G')} sundry fetch -T input mqtt://127.0.0.1:$PORT/topic` },
};
