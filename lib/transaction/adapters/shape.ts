// Drivers are typed by shape, so that none is imported. In these files, `any` stands for a driver's own types.

import { isFunction, isObject, read, show } from '../../util/index.js';
import { invalid } from '../errors.js';

export const has = (driver: unknown, ...methods: string[]): boolean =>
  isObject(driver) && methods.every((method) => isFunction(read(driver, method)));

export function checkDriver(driver: unknown, adapter: string, expected: string, methods: string[]): void {
  if (has(driver, ...methods)) return;
  throw invalid(
    `adapters.${adapter}()`,
    `got ${show(driver)}, without ${methods.join('() and ')}(). Pass ${expected}.`,
  );
}
