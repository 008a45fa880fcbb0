import type { CancellationToken, Connection } from 'vscode-languageserver';
import { refusing } from './features';
import type { Requests } from './protocol';

/** Sets the handler of one of our own requests. */
export type Answer = <Name extends keyof Requests>(
  name: Name,
  handler: (params: Requests[Name][0], token: CancellationToken) => Requests[Name][1] | Promise<Requests[Name][1]>,
) => void;

export const answering =
  (connection: Connection): Answer =>
  (name, handler) => {
    connection.onRequest(name, (params: Requests[typeof name][0], token: CancellationToken) =>
      refusing<unknown>(() => handler(params, token)),
    );
  };
