// Who is asking. Guards on services learn that here, so no method needs a parameter for it.

import { AsyncLocalStorage } from 'node:async_hooks';
import { Catch, ForbiddenException, type ArgumentsHost } from '@nestjs/common';
import { BaseExceptionFilter } from '@nestjs/core';
import { DecoratorError, guard } from 'decorator-registry';
import type { NextFunction, Request, Response } from 'express';

const caller = new AsyncLocalStorage<{ role: string | undefined }>();

/** Middleware. It believes a header, where a real login would check a token. */
export function identify(request: Request, _response: Response, next: NextFunction): void {
  caller.run({ role: request.header('x-role') }, next);
}

export const adminsOnly = guard(() => caller.getStore()?.role === 'admin');

/** Answers a guard's refusal with 403. */
@Catch(DecoratorError)
export class DeniedFilter extends BaseExceptionFilter {
  override catch(error: DecoratorError, host: ArgumentsHost): void {
    super.catch(error.code === 'DENIED' ? new ForbiddenException() : error, host);
  }
}
