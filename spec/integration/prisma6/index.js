// An npm alias will not do: Prisma 6 needs its own packages under the names that Prisma 7 has in the folder above.

export { PrismaMariaDb } from '@prisma/adapter-mariadb';
export { PrismaPg } from '@prisma/adapter-pg';
