import {
  type ClientCapabilities,
  CodeLensRefreshRequest,
  createConnection,
  ProposedFeatures,
} from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import { serveCommands } from './commands';
import { capabilitiesFor, serveFeatures } from './features';
import { APPLY_FIX, COMMANDS, type StartOptions } from './protocol';
import { Workspace } from './workspace';

const connection = createConnection(ProposedFeatures.all);
let client: ClientCapabilities = {};
let options: StartOptions = {};
const workspace = new Workspace(connection, () => client);

/** Asks the editor to fetch again what depends on a check or a run. One that is closing may refuse, which is no matter. */
function refresh(): void {
  const ignore = (): void => undefined;
  if (client.workspace?.codeLens?.refreshSupport) connection.sendRequest(CodeLensRefreshRequest.type).catch(ignore);
  if (client.workspace?.inlayHint?.refreshSupport) connection.languages.inlayHint.refresh().catch(ignore);
}

connection.onInitialize((params) => {
  client = params.capabilities;
  options = params.initializationOptions ?? {};
  workspace.confineTo(options.confinedTo);
  const names = [...Object.values(COMMANDS), APPLY_FIX];
  const commands = options.hasOwnCommands ? {} : { executeCommandProvider: { commands: names } };
  return { capabilities: { ...capabilitiesFor(client), ...commands }, serverInfo: { name: 'wsm', version } };
});

serveFeatures(
  connection,
  workspace,
  () => client,
  () => options,
);
serveCommands(
  connection,
  workspace,
  () => client,
  () => options,
  refresh,
);
connection.listen();
