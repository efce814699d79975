import 'reflect-metadata';
import {
  Controller,
  Get,
  Injectable,
  Module,
  Param,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { UnknownElementException } from '@nestjs/core/errors/exceptions/unknown-element.exception.js';
import { around, container, mapResult, use } from 'decorator-registry';

@Injectable()
export class Punctuation {
  mark = '!';
}

@Injectable()
export class Greetings {
  /** Requests wait here, so that the spec can hold them in flight. */
  pause = async (): Promise<unknown> => undefined;

  constructor(private readonly punctuation: Punctuation) {}

  async greet(name: string) {
    await this.pause();
    return name + this.punctuation.mark;
  }
}

@Injectable()
export class Exclaim {
  constructor(private readonly punctuation: Punctuation) {}

  async handle(args: [string], next: (args: [string]) => Promise<string>) {
    return this.punctuation.mark + (await next(args));
  }
}

class HasKey implements CanActivate {
  canActivate(context: ExecutionContext) {
    return context.switchToHttp().getRequest().headers['x-key'] === 'open';
  }
}

const shout = mapResult((text: string) => text.toUpperCase());

@Controller()
export class Routes {
  constructor(private readonly greetings: Greetings) {}

  @use(shout, around(Exclaim))
  @Get('above/:name')
  @UseGuards(HasKey)
  above(@Param('name') name: string) {
    return this.greetings.greet(name);
  }

  @Get('below/:name')
  @UseGuards(HasKey)
  @use(shout, around(Exclaim))
  below(@Param('name') name: string) {
    return this.greetings.greet(name);
  }

  @Get('plain/:name')
  plain(@Param('name') name: string) {
    return this.greetings.greet(name);
  }
}

@use(shout, around(Exclaim))
@Controller()
export class WholeClass {
  constructor(private readonly greetings: Greetings) {}

  @Get('class/:name')
  @UseGuards(HasKey)
  greet(@Param('name') name: string) {
    return this.greetings.greet(name);
  }
}

@Module({ controllers: [Routes, WholeClass], providers: [Punctuation, Greetings, Exclaim] })
class AppModule {}

export async function start(host: string) {
  const app = await NestFactory.create(AppModule, { logger: false, abortOnError: false });
  await app.listen(0, host);
  container.use((key) => {
    try {
      return app.get(key, { strict: false });
    } catch (error) {
      if (error instanceof UnknownElementException) return undefined;
      throw error;
    }
  });
  return app;
}
