import { around, decorator, locked } from 'decorator-registry';
import { assert, tag, test } from '../support/index.ts';

const newHandle = () => decorator([{ find() {} }, 'find']);
const namesIn = (handle) => handle.list().map(({ name }) => name);

test('around(text) is forgotten by that exact text, after any decorator of that name', () => {
  const handle = newHandle().set(around('audit:all')).set(around('audit')).set(tag('audit'));
  assert.equal(namesIn(handle.forget('audit')), ['around', 'around']);
  assert.equal(namesIn(handle.forget('audit').forget('audit')), ['around']);
  assert.equal(namesIn(handle.forget('audit:all')), []);
});

test("a middleware function's name is no such text, and a locked one stays", () => {
  const audit = (args, next) => next(args);
  assert.equal(namesIn(newHandle().set(around(audit)).forget('audit')), ['around']);
  const handle = newHandle().set(locked(around('audit')));
  assert.throws(() => handle.forget('audit'), { code: 'LOCKED' });
});
