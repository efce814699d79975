import { createWriteStream } from 'node:fs';
import { Socket } from 'node:net';
import { devNull } from 'node:os';
import { PassThrough, Readable, Writable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { wrap } from 'decorator-registry';
import { cache } from 'decorator-registry/cache';
import { assert, test } from '../support/index.ts';

const sink = () => new Writable({ write: (_chunk, _encoding, done) => done() });

function isKept(open) {
  const cached = wrap(open, cache());
  const results = [cached(), cached()];
  for (const result of results) (result.log ?? result).destroy?.();
  return results[0] === results[1];
}

const KEPT = {
  'a file to write to': () => createWriteStream(devNull),
  'a socket': () => new Socket(),
  'a web WritableStream': () => new WritableStream(),
  'a writable stream inside plain data': () => ({ log: sink() }),
  'a transform that feeds another stream, as a logger does': () => {
    const logger = new PassThrough();
    logger.pipe(sink());
    return logger;
  },
};
for (const [what, open] of Object.entries(KEPT)) test(`${what} is kept`, () => assert.ok(isKept(open)));

test('the readable end of a pipeline is not kept', () => {
  for (const make of [createGzip, () => new PassThrough()])
    assert.is(
      isKept(() => Readable.from(['tea']).pipe(make())),
      false,
    );
});
