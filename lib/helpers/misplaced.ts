// A decorator where a middleware is expected gives its wrapper, which would pass for the method's result.
// Types cannot see behind an alias, and a middleware may give a function too. So a function is only a reason to look.

import { isMarked } from '../chain/index.js';
import { fail, warnOnce } from '../errors/index.js';
import { isFunction, show, type Fn } from '../util/index.js';

const FIX = 'Pass decorators to set(), use() or wrap(). A middleware is (args, next) => result.';

export const refuseDecorator = (decorator: Fn, where: string): never =>
  fail('INVALID_DECORATOR', where, `expected a middleware, got the decorator ${show(decorator)}. ${FIX}`);

const PARAMETERS = /^(?:([\w$]+)\s*=>|[^(]*\(\s*([\w$]+)(?:\s*,\s*([\w$]+))?)(.*)/s;
const CALLEES = /[^.\w$]([\w$]+)(?=(?:\.call|\.apply)?\()/g;

/** Whether its source calls its first parameter and not its second. A middleware's first is an array. */
function takesNextFirst(fn: Fn): boolean {
  const [, only, first = only, second, rest = ''] = PARAMETERS.exec(String(fn)) ?? [];
  const callees: unknown[] = Array.from(rest.matchAll(CALLEES), ([, name]) => name);
  return callees.includes(first) && !callees.includes(second);
}

const accepted = new WeakSet<Fn>();

/** Gives a middleware's result, unless that shows it to be a decorator. */
export function checkResult(result: unknown, middleware: Fn, where: string): unknown {
  if (!isFunction(result) || accepted.has(middleware)) return result;
  if (isMarked(middleware) || takesNextFirst(middleware)) refuseDecorator(middleware, where);
  accepted.add(middleware);
  if (middleware.length === 1) {
    const problem = `${show(middleware)} takes no \`next\` and gave a function, as a decorator does.`;
    warnOnce(where, `${problem} ${FIX} If it is a middleware, declare \`next\`.`);
  }
  return result;
}
