import { before, facade, through, wrap } from 'decorator-registry';
import { assert, test } from '../support/index.ts';

class Errors {
  handle(_error, _request, _response, _next) {}
}

test("a view's function has its method's name and length", () => {
  const pass = (args, next) => next(args);
  const views = [
    wrap(
      new Errors(),
      before(() => {}),
    ),
    through(new Errors(), pass),
    facade(Errors, {}),
  ];
  for (const { handle } of [...views, through(views[0], pass)])
    assert.equal([handle.name, handle.length], ['handle', 4]);
});

test('the option `name` names a function, or stands before each method of an object', () => {
  const names = [];
  const note = before((args, { name }) => names.push(name));
  wrap(() => {}, note, { name: 'tax' })();
  wrap({ tax() {} }, note, { name: 'billing' }).tax();
  assert.equal(names, ['tax', 'billing.tax']);
});

test('a `name` that is empty or no string is refused', () => {
  for (const name of ['', 7])
    assert.throws(() => wrap(() => {}, [], { name }), {
      code: 'INVALID_ARGUMENT',
      message: /`name` must be/,
    });
});
