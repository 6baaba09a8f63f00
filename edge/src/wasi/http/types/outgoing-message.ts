/** What `outgoing-request` and `outgoing-response` have in common. */

import { type Entry, find } from "../../../web/headers.ts";
import type { Outflow } from "../../../web/outflow.ts";
import { OutgoingBody, Parent } from "./bodies.ts";
import type { Fields } from "./fields.ts";

export abstract class OutgoingMessage extends Parent {
  readonly headers: Entry[];
  readonly #body = new OutgoingBody();

  constructor(fields: Fields) {
    super();
    this.headers = fields.entries;
  }

  get outflow(): Outflow {
    return this.#body.outflow;
  }

  /** Called when the guest gives the message away. A body that it has not opened by then is empty. */
  seal(): this {
    if (!this.hasGivenChild) this.outflow.end("finished");
    return this;
  }

  protected content(): ReturnType<Outflow["content"]> {
    return this.outflow.content(find(this.headers, "content-length"));
  }

  protected child(): OutgoingBody {
    return this.#body;
  }
}
