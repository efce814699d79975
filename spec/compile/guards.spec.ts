// The specs of guards once more, with every chain compiled.

import { runAgain } from './at-once.ts';

await runAgain('guards');
