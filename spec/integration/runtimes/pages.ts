import { read } from '../../docs/examples.ts';

/** The files that a page of the manual shows: each block whose first line is a comment with a file's name. */
export const filesIn = (page) =>
  Object.fromEntries(
    [...read(page).matchAll(/^```js\w*\n\/\/ (\S+)\n([^]*?)^```$/gm)].map(([, name, code]) => [name, code]),
  );
