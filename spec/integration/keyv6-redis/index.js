// An npm alias will not do: the adapter needs Keyv 6 under the name `keyv`, which is Keyv 5 in the folder above.

export * from '@keyv/redis';
export { default } from '@keyv/redis';
