import { trace } from '@opentelemetry/api';
import { decorator, methodsOf } from 'decorator-registry';
import { traced } from 'decorator-registry/trace';
import { ProfilesService } from './profiles.service.js';
import { UsersService } from './users.service.js';

/** Puts a span around every method of the services. The priority puts it around their guards too. */
export const traceServices = () =>
  decorator(methodsOf([UsersService, ProfilesService]))
    .set(traced(trace.getTracer('accounts')), { priority: 1 })
    .install();
