import { createKeyv } from '@keyv/redis';
import { onRedis } from './on-redis.ts';

await onRedis('Redis, Keyv 5', createKeyv);
