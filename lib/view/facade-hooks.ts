import { fail, warnOnce } from '../errors/index.js';
import { methodOrExport } from '../seams/index.js';
import { didYouMean, isString, keysOf } from '../util/index.js';

export type Stage = 'pre' | 'post';

/** Hook names in running order: one list for all hooks, or one for each of `preGetAll`, `postGetAll`, ... */
export type Order = readonly string[] | Readonly<Record<string, readonly string[] | undefined>>;

/** A hook's name, and what it says. */
export interface Hook {
  readonly name: string;
  readonly stage: Stage;
  readonly method: string;
  /** The name without its suffix. */
  readonly group: string;
}

const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** `preGetAll` starts with the words `preGet`; `preGetter` and `prepare` do not start with `preGet` or `pre`. */
const startsWithWords = (name: string, words: string): boolean =>
  name.startsWith(words) && !/^\p{Ll}/u.test(name.slice(words.length));

export const methodNames = (object: object): string[] =>
  keysOf(object)
    .filter(isString)
    .filter((key) => key !== 'constructor' && methodOrExport(object, key));

const STAGES: readonly Stage[] = ['pre', 'post'];

/** The names among an object's members that start like a hook's. Its other members are its own business. */
export const hookNames = (hooks: object | undefined, prefixes: Record<Stage, string>): string[] =>
  keysOf(hooks)
    .filter(isString)
    .filter((name) =>
      STAGES.some((stage) => name !== prefixes[stage] && startsWithWords(name, prefixes[stage])),
    );

/** With hooks that are all misnamed, as `beforeSave` is, the facade would check nothing. */
export function warnIfNoHook(hooks: object, prefixes: Record<Stage, string>, subject: string): void {
  const [first] = methodNames(hooks);
  if (first === undefined || hookNames(hooks, prefixes).length) return;
  const { pre, post } = prefixes;
  const problem = `\`${first}\` is no hook, nor is any other function, so none will run. Start each hook's name with \`${pre}\` or \`${post}\` and its method's, or set \`prefixes\`. For a facade without hooks, pass {}.`;
  warnOnce(subject, problem);
}

/** An object's hooks, as declared. */
export function findHooks(
  hooks: object,
  methods: string[],
  prefixes: Record<Stage, string>,
  subject: string,
): Hook[] {
  const groups = STAGES.flatMap((stage) =>
    methods.map((method) => ({ stage, method, group: prefixes[stage] + capitalize(method) })),
  ).sort((a, b) => b.group.length - a.group.length);

  return hookNames(hooks, prefixes).map((name) => {
    const fit = groups.find(({ group }) => startsWithWords(name, group));
    if (!fit) {
      const hint = didYouMean(
        name,
        groups.map(({ group }) => group),
      );
      const fix = 'Rename it, or pass the instance if the method is a field.';
      fail('INVALID_DECORATOR', subject, `the hook \`${name}\` fits no method. ${hint}${fix}`);
    }
    if (!methodOrExport(hooks, name)) {
      fail('INVALID_DECORATOR', subject, `the hook \`${name}\` is no function. Make it one, or rename it.`);
    }
    return { ...fit, name };
  });
}

/** Hooks that `order` names come first, in that order. The others follow as declared. */
export function sortHooks(hooks: Hook[], order: Order, subject: string): Hook[] {
  function check(name: string, choices: string[]): void {
    if (choices.includes(name)) return;
    const problem = `\`order\` names \`${name}\`, which is no hook there. ${didYouMean(name, choices)}Use a hook's full name.`;
    fail('INVALID_ARGUMENT', subject, problem);
  }

  const lists: [string | undefined, readonly string[] | undefined][] = Array.isArray(order)
    ? [[undefined, order]]
    : Object.entries(order);
  const groups = hooks.map((hook) => hook.group);
  const first = lists.flatMap(([group, names = []]) => {
    if (group !== undefined) check(group, groups);
    const members = hooks.filter((hook) => group === undefined || hook.group === group);
    const choices = members.map((hook) => hook.name);
    for (const name of names) check(name, choices);
    return names.flatMap((name) => members.filter((hook) => hook.name === name));
  });
  return [...new Set([...first, ...hooks])];
}
