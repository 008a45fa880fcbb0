import {
  type ClientCapabilities,
  CodeLensRefreshRequest,
  createConnection,
  ProposedFeatures,
} from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import { serveCommands } from './commands';
import { CAPABILITIES, serveFeatures } from './features';
import { COMMANDS, type StartOptions } from './protocol';
import { Workspace } from './workspace';

const connection = createConnection(ProposedFeatures.all);
const workspace = new Workspace(connection);
let client: ClientCapabilities = {};
let options: StartOptions = {};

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
  const commands = options.hasOwnCommands ? {} : { executeCommandProvider: { commands: Object.values(COMMANDS) } };
  return { capabilities: { ...CAPABILITIES, ...commands }, serverInfo: { name: 'wsm', version } };
});

serveFeatures(connection, workspace, () => client);
serveCommands(connection, workspace, () => options, refresh);
connection.listen();
