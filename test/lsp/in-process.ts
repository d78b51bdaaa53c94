import { nodeFileSystem } from "../../server/src/workspace/file-system";
import { Workspace } from "../../server/src/workspace/workspace";
import { frontEnd } from "../front-end/app";
import { isExhaustive } from "../support/seeded";
import { parse } from "../support/workspace";
import { connect, WATCHES } from "./client";

/**
 * Like `connect`, with a server in this process that reads the real disk but does not watch it.
 * All tests share one front-end worker, and with a root from `appFolder` one TypeScript program.
 */
export function connectHere(root, { capabilities = {}, initializationOptions, ...options } = {}) {
  return connect(root, {
    frontEnd,
    ...options,
    workspace: new Workspace(nodeFileSystem, parse),
    capabilities: {
      ...capabilities,
      workspace: { ...capabilities.workspace, ...WATCHES.capabilities.workspace },
    },
    initializationOptions: { ...initializationOptions, ...WATCHES.initializationOptions },
  });
}

/** `connectHere`, unless `EXHAUSTIVE=1` gives every test the built server. */
export const quickly = isExhaustive ? connect : connectHere;
