const ROLES = ['operator', 'admin', 'member', 'guest'] as const;

export interface User {
  readonly tenant: string;
  readonly role: (typeof ROLES)[number];
}

/** A refusal, with its HTTP status. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** In place of a login, a token is just `tenant:role`. Anyone can claim any, so the service stays on loopback. */
export function userOf(authorization = ''): User {
  const [, tenant, claimed] = /^Bearer (\w+):(\w+)$/.exec(authorization) ?? [];
  const role = ROLES.find((each) => each === claimed);
  if (tenant && role) return { tenant, role };
  throw new Refusal(401, 'Send a header like Authorization: Bearer acme:guest.');
}

// Checks for the guards of methods whose first argument is the user.

export const isAdmin = ([user]: [User, ...unknown[]]): boolean => user.role === 'admin';

export const isOperator = ([user]: [User, ...unknown[]]): boolean => user.role === 'operator';
