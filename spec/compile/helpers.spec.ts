// The specs of helpers once more, with every chain compiled.

import { runAgain } from './at-once.ts';

await runAgain('helpers');
