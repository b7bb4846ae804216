import { refuse, type Tool } from '../translate/tool.js';

const SECONDS = { s: 1, m: 60, h: 3600, d: 86_400 };
/** No duration is as long, and no machine stays up for it. */
const FOREVER_SECONDS = 1e13;

function toSeconds(operand: string): number {
  const [, number, unit = 's'] =
    /^\s*\+?((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|inf(?:inity)?|INF(?:INITY)?)([smhd])?$/.exec(operand) ?? [];
  if (!number)
    refuse(
      `'${operand}' is not a number with s, m, h or d after it`,
      "'sundry time sleep' also takes 1m30s and 250ms",
    );
  return (/^i/i.test(number) ? Infinity : Number(number)) * SECONDS[unit as keyof typeof SECONDS];
}

export default {
  commands: ['time sleep'],
  examples: ['0.5', '1m 30s', 'infinity'],
  flags: {},
  translate({ operands }) {
    if (operands.length === 0) refuse('missing operand');
    const seconds = operands.map(toSeconds).reduce((sum, part) => sum + part);
    return [['time', 'sleep', seconds >= FOREVER_SECONDS ? 'infinity' : `${Number(seconds.toFixed(6))}s`]];
  },
} satisfies Tool;
