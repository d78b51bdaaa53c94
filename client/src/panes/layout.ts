import * as vscode from "vscode";

const { commands, window, ViewColumn } = vscode;

const { Two, Three, Four, Five, Six, Seven, Eight, Nine } = ViewColumn;
/** The columns that a new group can have. VS Code has no name for one past the ninth. */
const COLUMNS = [Two, Three, Four, Five, Six, Seven, Eight, Nine];

/** The result of `vscode.getEditorLayout`. The orientation alternates with each level of groups. */
interface EditorLayout {
  orientation?: 0 | 1;
  groups?: EditorLayout[];
  size?: number;
}

/** Before 1.93, the command may ignore its argument and lock the group that has the focus. */
const CAN_LOCK_BY_URI = vscode.version.localeCompare("1.93", "en", { numeric: true }) >= 0;

/** Adds an empty group below the last one. The command that splits a group would move the focus to it. */
async function addGroupBelowLast(): Promise<void> {
  const layout = await commands.executeCommand<EditorLayout>("vscode.getEditorLayout");
  let [parent, isSideBySide] = [layout, layout.orientation === 0];
  for (let last = parent.groups?.at(-1); last?.groups; last = parent.groups?.at(-1))
    [parent, isSideBySide] = [last, !isSideBySide];
  const last = parent.groups?.pop() ?? {};
  const half = { size: last.size && last.size / 2 };
  parent.groups?.push(...(isSideBySide ? [{ ...last, groups: [{}, {}] }] : [half, half]));
  await commands.executeCommand("vscode.setEditorLayout", layout);
}

/** The group that has a tab for a document. */
export function groupOf(uri: vscode.Uri): vscode.TabGroup | undefined {
  return window.tabGroups.all.find(({ tabs }) =>
    tabs.some(
      ({ input }) =>
        input instanceof vscode.TabInputText && input.uri.toString() === uri.toString(),
    ),
  );
}

/** `ViewColumn.Beside` passes over a locked group, even one that a closed pane has left empty. */
const emptyGroup = () =>
  window.tabGroups.all.find(({ tabs, isActive }) => tabs.length === 0 && !isActive);

/** The column of the pane's tab, or else of an empty group, or else the column beside the editor. */
export function columnFor(uri: vscode.Uri): vscode.ViewColumn {
  return (groupOf(uri) ?? emptyGroup())?.viewColumn ?? ViewColumn.Beside;
}

/**
 * Shows a pane in a locked group, and leaves the focus where it is. A new pane opens below the group
 * `above` if that is the last group, and otherwise beside the editor.
 */
export async function showPane(uri: vscode.Uri, above?: vscode.TabGroup): Promise<void> {
  const lastColumn = window.tabGroups.all.length;
  const goesBelow = !groupOf(uri) && !emptyGroup() && above?.viewColumn.valueOf() === lastColumn;
  if (goesBelow) await addGroupBelowLast();
  const viewColumn = goesBelow
    ? (COLUMNS.find((column) => column.valueOf() === lastColumn + 1) ?? ViewColumn.Beside)
    : columnFor(uri);
  await window.showTextDocument(uri, { viewColumn, preview: false, preserveFocus: true });
  // In a locked group, going to a definition opens the Elixir file beside the pane, not over it.
  if (CAN_LOCK_BY_URI && groupOf(uri)?.tabs.length === 1)
    await commands.executeCommand("workbench.action.lockEditorGroup", uri);
}
