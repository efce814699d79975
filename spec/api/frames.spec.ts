import { join } from 'node:path';
import { decorate, decorator, shared } from 'decorator-registry';
import { assert, ROOT, sharedTag, tag, test } from '../support/index.ts';

const ownFrames = () =>
  new Error().stack
    .split('\n')
    .filter((line) => line.includes(join(ROOT, 'lib')) || line.includes(join(ROOT, 'dist'))).length;

test('decorate() adds at most three frames to a stack trace', () => {
  for (const it of [undefined, tag('a'), shared(sharedTag('a'))]) {
    let frames = 0;
    const count = () => void (frames = Math.max(frames, ownFrames()));
    class Base {
      run() {
        count();
      }
      get size() {
        return count();
      }
      static make() {
        count();
      }
    }
    class Heir extends Base {}
    class Override extends Base {
      run() {
        count();
      }
    }
    if (it)
      for (const target of [
        [Base, 'run'],
        [Base, 'make'],
        [Base, 'size'],
      ])
        decorator(target).set(it);
    for (const Type of [Base, Heir, Override]) {
      for (const target of [
        [Type, 'run'],
        [new Type(), 'run'],
        [Type, 'make'],
        [Type, 'size'],
      ])
        decorate(target, [1, 2]);
    }
    assert.ok(frames > 0 && frames <= 3, `${frames} frames`);
  }
});
