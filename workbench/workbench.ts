import type { Reply } from './api.ts';
import { checkCall } from './arguments.ts';
import { HANDLERS } from './handlers.ts';
import { Workspace } from './workspace.ts';

/** The workbench behind either host: a workspace that answers the calls of the API. */
export class Workbench extends Workspace {
  /** Answers a page. It never rejects. */
  call(name: unknown, args: unknown): Promise<Reply> {
    return this.reply(async () => {
      const call = checkCall(name, args);
      const handler = HANDLERS[call.name] as (workspace: Workspace, args: unknown) => unknown;
      return (await handler(this, call.args)) ?? null;
    });
  }
}
