import { processWide } from '../../seams/index.js';

const past = processWide('past ambient', { isOn: false });

export const isPastAmbient = (): boolean => past.isOn;

/** For an adapter's own call of its ORM, which must neither join the flow's transaction nor be reported. */
export function pastAmbient<T>(call: () => T): T {
  const wasOn = past.isOn;
  past.isOn = true;
  try {
    return call();
  } finally {
    past.isOn = wasOn;
  }
}
