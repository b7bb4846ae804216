import TimeNow from './now.js';

export default class Time extends TimeNow {
  static override summary = 'Print the current time, or convert, add, compare and merge times';
  static override examples = ['sundry time', 'sundry time --utc -f date', 'sundry time add today 2w'];
}
