/* What `For` and `Range` count: `first + i * step`, for each whole `i` from 0 that does not pass `last`. */
import { IllegalArgumentError } from '../../errors/index.js';

/** Whether so many steps reach `last`, but for rounding. */
function reaches(first: number, last: number, step: number, steps: number): boolean {
  const rounding = 8 * Number.EPSILON * Math.max(Math.abs(first), Math.abs(last));
  const slack = Math.abs(step) * (Number.isInteger(step) ? 0 : 1e-9);
  return Math.abs(first + steps * step - last) <= Math.max(slack, Math.min(rounding, Math.abs(step) / 100));
}

/** How many values there are. It may be less than 0. */
export function countSteps(first: number, last: number, step: number): number {
  if (step === 0) throw new IllegalArgumentError('a step of 0 never ends');
  const steps = Math.floor((last - first) / step);
  if (Number.isInteger(first) && Number.isInteger(last) && Number.isInteger(step)) return steps + 1;
  return steps + (reaches(first, last, step, steps + 1) ? 2 : 1);
}

/** The last of `count` values: `last` itself if only rounding parts them, unless that would spoil a whole number. */
export function findFinal(first: number, last: number, step: number, count: number): number {
  const final = first + (count - 1) * step;
  return count > 1 && !Number.isInteger(final) && reaches(first, last, step, count - 1) ? last : final;
}
