export const RADIANS_PER_DEGREE = Math.PI / 180;

/** Folds the angle into the first quarter before it becomes radians, so that 30°, 90° and 180° are exact. */
export function sinDegrees(degrees: number): number {
  const turn = Math.abs(degrees) % 360;
  const half = turn % 180;
  const quarter = Math.min(half, 180 - half);
  const size = quarter === 30 ? 0.5 : Math.sin(quarter * RADIANS_PER_DEGREE);
  return turn > 180 !== degrees < 0 ? 0 - size : size;
}

export function cosDegrees(degrees: number): number {
  return sinDegrees(90 - (Math.abs(degrees) % 360));
}
