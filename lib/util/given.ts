/** `T`, but no source of inference. TypeScript's own `NoInfer` needs 5.4. */
export type Given<T> = [T][T extends unknown ? 0 : never];
