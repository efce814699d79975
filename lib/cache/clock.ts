/** The two clocks are read one after the other, and the wall clock is rounded. */
const JITTER = 5;

/** Times count from here. As small integers, they cost an entry no object of its own, and a hit no read of one. */
const START = Date.now();

/** The last reading of the wall clock, how far it was from the steady one, and how far it has been set back. */
const last = { wall: Date.now(), skew: Date.now() - performance.now(), setBack: 0 };

function compareClocks(wall: number): void {
  const skew = wall - performance.now();
  if (skew < last.skew - JITTER) last.setBack += Math.round(last.skew - skew);
  last.wall = wall;
  last.skew = skew;
}

/**
 * The time in milliseconds, for measuring how long ago something was. It follows the wall clock forward,
 * since only that one counts while the machine sleeps, and never follows it back.
 */
export function now(): number {
  const wall = Date.now();
  // The steady clock is read once in a millisecond at most, or it would add half to the cost of a hit.
  if (wall !== last.wall) compareClocks(wall);
  return wall - START + last.setBack;
}
