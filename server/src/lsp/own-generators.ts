import { setTimeout as pause } from "node:timers/promises";
import type { Position } from "vscode-languageserver/node";
import {
  AGREE_TO_RUN,
  consentQuestion,
  MAY_RUN_REQUEST,
  type InitializationOptions,
  type MayRunParams,
} from "../../../shared/src/protocol";
import { failedBlock } from "../features/hover";
import { OwnGenerators, type OwnLanguage } from "../own-generators/registry";
import { logFailure, refreshLenses, type Session } from "./session";
import { isPresent } from "../../../shared/src/collections";

/** How long a hover waits for one of the workspace's generators. */
const HOVER_PATIENCE_MS = 2000;

export function ownGeneratorsOf(
  session: Session,
  { asksConsent }: InitializationOptions,
  onChange: () => void,
): OwnGenerators {
  const { connection } = session;
  return new OwnGenerators(session.workspace, {
    async mayRun(file) {
      if (asksConsent)
        return (
          (await connection.sendRequest(MAY_RUN_REQUEST, { file } satisfies MayRunParams)) === true
        );
      const choice = await connection.window.showWarningMessage(
        consentQuestion(file),
        { title: "Not Now" },
        { title: AGREE_TO_RUN },
      );
      return choice?.title === AGREE_TO_RUN;
    },
    warn: (message) => session.note(message),
    log: (text) => connection.console.log(text),
    changed() {
      onChange();
      refreshLenses(session);
    },
  });
}

/** The parts that the workspace's generators add to a hover. */
export async function ownHovers(
  session: Session,
  own: OwnGenerators,
  file: string,
  position: Position,
): Promise<string[]> {
  const part = ({ host, name }: OwnLanguage) => {
    const signal = AbortSignal.timeout(HOVER_PATIENCE_MS);
    const answer = host.run("hover", { file, position }, signal).catch((error: unknown) => {
      logFailure(session, `The ${name} part of the hover`, error);
      return failedBlock(name);
    });
    return Promise.race([
      answer,
      pause(HOVER_PATIENCE_MS, `**${name}**: its generator has not answered yet.`, { ref: false }),
    ]);
  };
  return (await Promise.all(own.languages.map(part))).filter(isPresent);
}
