// A plain model of the registry and of scopes, for one method in a small tree of classes and instances.

// Mid overrides and calls super; Side overrides and does not; the others inherit.
export const PARENT = { Base: undefined, Mid: 'Base', Leaf: 'Mid', Side: 'Base', leaf: 'Leaf', side: 'Side' };
export const OWNERS = Object.keys(PARENT);

/** Each async flow, with the scopes that it is in, outermost first. */
export const FLOWS = { plain: [], outer: ['outer'], inner: ['outer', 'inner'], other: ['other'] };

/**
 * An owner has decorators in set order, for all flows (`plain`) and for each scope. It has `layers` around its
 * method, innermost first: 'ours' for the install, 'scopes' where scoped decorators run, or a foreign wrapper.
 */
export const createModel = () =>
  Object.fromEntries(
    [...OWNERS, 'frozen'].map((name) => [
      name,
      { lists: { plain: [], outer: [], inner: [], other: [] }, layers: [], holds: new Set() },
    ]),
  );

export const sorted = (list) => list.toSorted((x, y) => x.priority - y.priority);
export const isInstalled = ({ layers }) => layers.includes('ours');
export const hasLock = ({ lists }) => lists.plain.some(({ isLocked }) => isLocked);

const applied = (list, inner) => sorted(list).reduce((text, { label }) => `${label}(${text})`, inner);
const withScopes = ({ lists }, flow, inner) =>
  FLOWS[flow].reduce((text, scope) => applied(lists[scope], text), inner);

/** `passed` has the owners whose scoped decorators have run already. */
export function plainCall(model, name, flow, passed = []) {
  const owner = model[name];
  const inherited = () => plainCall(model, PARENT[name], flow, passed);
  const body = { Base: () => 'base', Mid: () => `mid ${inherited()}`, Side: () => 'side' }[name] ?? inherited;
  return owner.layers.reduce((text, layer) => {
    if (layer === 'ours') return applied(owner.lists.plain, text);
    if (layer === 'scopes') return passed.includes(owner) ? text : withScopes(owner, flow, text);
    return `foreign(${text})`;
  }, body());
}

export function decoratedCall(model, name, flow) {
  const line = [];
  for (let at = name; at; at = PARENT[at]) line.unshift(model[at]);
  const outside = line.filter((owner) => !isInstalled(owner));
  return outside.reduce(
    (text, owner) => withScopes(owner, flow, applied(owner.lists.plain, text)),
    plainCall(model, name, flow, outside),
  );
}

export function putOnTop(owner, layer) {
  owner.layers = [...owner.layers.filter((each) => each !== layer), layer];
}

/** A second install changes nothing, unless a lock may have been lost under a foreign wrapper. */
export function install(owner) {
  if (isInstalled(owner) && !hasLock(owner)) return;
  putOnTop(owner, 'ours');
  if (owner.layers.includes('scopes')) putOnTop(owner, 'scopes');
}

export function uninstall(owner) {
  owner.layers = owner.layers.filter((layer) => layer !== 'ours');
  owner.holds.clear();
}
