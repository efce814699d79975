type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `is<string>()(value)` compiles only if the value's type is exactly `string`; so not if it is `any`. */
export declare function is<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Expected, Actual> extends true ? [] : [never]
) => void;

export declare const secret: unique symbol;

export declare class Person {
  static create(name: string): Person;
  static readonly count: number;
  field: number;
  get initials(): string;
  get age(): number;
  set age(value: number);
  makeFullName(first: string, last: string): string;
  greet(greeting?: string, ...others: number[]): string;
  load(id: number): Promise<{ id: number }>;
  status(mode: 'short' | 'long'): 'on' | 'off';
  save(): void;
  [secret](): boolean;
  private hidden(): void;
}
