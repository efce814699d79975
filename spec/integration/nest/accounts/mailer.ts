import { Injectable } from '@nestjs/common';

/** It only keeps an outbox. */
@Injectable()
export class Mailer {
  readonly outbox: string[] = [];

  welcome(email: string): void {
    this.outbox.push(email);
  }
}
