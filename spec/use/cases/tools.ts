export const tag = (label) =>
  Object.defineProperty(
    (next) =>
      (...args) =>
        `${label}(${next(...args)})`,
    'name',
    { value: label },
  );

export const suffix = (text) => (next) => (value) => next(value + text);

const wrapped = (method) =>
  function (...args) {
    return `foreign(${method.apply(this, args)})`;
  };

/** Another library's method decorator, for either syntax. Like most, it keeps no trace of what it wraps. */
export const foreign = (method, _, property) =>
  property ? { ...property, value: wrapped(property.value) } : wrapped(method);
