import {
  CodeActionKind,
  type CodeAction,
  type Command,
  type ServerCapabilities,
} from "vscode-languageserver/node";
import type { Codebase } from "../features/front-end/uses";
import type { ProbableEdit } from "../features/rename/edits";
import {
  actionsAt,
  EXPOSE_KIND,
  FIX_ALL_KIND,
  LIST_PROBABLE_USES,
  resolveCodeAction,
} from "./code-actions";
import { showReport, type RenameReport } from "./rename-edit";
import { cancellable, logFailure, type Session } from "./session";

/** Stands for a code action in a client that takes only commands. Its argument is the action. */
const APPLY_ACTION = "ashLens.applyCodeAction";

const takesLiterals = ({ capabilities }: Session) =>
  !!capabilities.textDocument?.codeAction?.codeActionLiteralSupport;

function resolvesLater({ capabilities }: Session, property: "edit" | "command"): boolean {
  const { dataSupport, resolveSupport } = capabilities.textDocument?.codeAction ?? {};
  return !!dataSupport && !!resolveSupport?.properties.includes(property);
}

export function codeActionCapabilities(session: Session): ServerCapabilities {
  if (!takesLiterals(session))
    return {
      codeActionProvider: true,
      executeCommandProvider: { commands: [LIST_PROBABLE_USES, APPLY_ACTION] },
    };
  return {
    codeActionProvider: {
      codeActionKinds: [CodeActionKind.QuickFix, EXPOSE_KIND, FIX_ALL_KIND],
      resolveProvider: true,
    },
    executeCommandProvider: { commands: [LIST_PROBABLE_USES] },
  };
}

/** The command's arguments are either one `RenameReport` or a list of places. */
function listProbableUses(session: Session, args: unknown[] = []): void {
  const [first] = args as Partial<RenameReport>[];
  showReport(session, {
    places: args as ProbableEdit[],
    bare: 0,
    warnings: [],
    ...(first?.places && first),
  });
}

const withEdit = async (session: Session, codebase: Codebase, action: CodeAction) =>
  action.data ? resolveCodeAction(session, codebase, action) : action;

async function applyAction(session: Session, codebase: Codebase, given: CodeAction): Promise<void> {
  const { title, edit, command } = await withEdit(session, codebase, given);
  if (!edit) return command && listProbableUses(session, command.arguments);
  // This is not awaited, since a client may answer nothing until its own request has ended.
  session.connection.workspace.applyEdit({ label: title, edit }).then(
    ({ applied }) => {
      if (applied && command) listProbableUses(session, command.arguments);
    },
    (error: unknown) => logFailure(session, title, error),
  );
}

/** Offers the code actions in the richest form that the client declared. */
export function serveCodeActions(session: Session): void {
  const { connection, capabilities } = session;

  connection.onCodeAction((params, token) =>
    cancellable<(CodeAction | Command)[]>(session, "Quick fix", token, async (codebase) => {
      const actions = actionsAt(session, params);
      if (!takesLiterals(session))
        return capabilities.workspace?.applyEdit
          ? actions.map((one) => ({ title: one.title, command: APPLY_ACTION, arguments: [one] }))
          : [];
      if (resolvesLater(session, "edit")) return actions;
      return Promise.all(
        actions.map(async (one) => ({
          ...(await withEdit(session, codebase, one)),
          data: undefined,
        })),
      );
    }),
  );

  connection.onCodeActionResolve(async (action, token) => {
    const resolved = await cancellable(session, action.title, token, (codebase) =>
      withEdit(session, codebase, action),
    );
    if (!resolved?.command || action.command || resolvesLater(session, "command"))
      return resolved ?? action;
    // This client ignores a command that is added at resolve time, so the report is shown now.
    const { command, ...withoutCommand } = resolved;
    listProbableUses(session, command.arguments);
    return withoutCommand;
  });

  connection.onExecuteCommand(async ({ command, arguments: args }, token) => {
    const [action] = (args ?? []) as (CodeAction | undefined)[];
    if (command === LIST_PROBABLE_USES) listProbableUses(session, args);
    if (command === APPLY_ACTION && action)
      await cancellable(session, action.title, token, (codebase) =>
        applyAction(session, codebase, action),
      );
  });
}
