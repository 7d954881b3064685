import { createConnection, ProposedFeatures } from 'vscode-languageserver/node';
import { startServer } from './server.ts';

// The transport is the one that the command line names: `--node-ipc` from the extension, or `--stdio`.
startServer(createConnection(ProposedFeatures.all));
