import * as vscode from "vscode";
import type { Revision } from "../../shared/src/protocol";

interface Item extends vscode.QuickPickItem {
  revision: string;
}

const ICONS = { branch: "git-branch", "remote branch": "cloud", tag: "tag" };

/** In a picker, `$(name)` would be drawn as an icon. */
const asText = (text: string) => text.replaceAll("$(", "\\$(");

function itemOf(revision: string, icon: string, description: string): Item {
  return {
    revision,
    label: asText(revision),
    iconPath: new vscode.ThemeIcon(icon),
    description: asText(description),
  };
}

/** Offers the branches and tags. Any other text that is typed is offered as a commit. */
export function pickRevision(revisions: Revision[], last: string): Promise<string | undefined> {
  const known = [
    itemOf("HEAD", "git-commit", "the last commit"),
    // A branch is compared at the merge base, or its later additions would be reported as removed.
    ...revisions.map(({ name, kind, subject }) =>
      kind === "tag"
        ? itemOf(name, ICONS[kind], subject)
        : { ...itemOf(name, ICONS[kind], `merge base · ${subject}`), revision: `${name}...HEAD` },
    ),
  ];
  const picker = vscode.window.createQuickPick<Item>();
  picker.placeholder = "The branch, tag or commit to compare the API with";
  picker.items = known;
  picker.activeItems = known.filter(({ revision }) => revision === last);
  picker.onDidChangeValue((value) => {
    const typed = value.trim();
    const isNew = typed !== "" && !known.some(({ label }) => label.includes(typed));
    picker.items = isNew ? [itemOf(typed, "git-commit", "as typed"), ...known] : known;
  });
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      resolve(picker.selectedItems[0]?.revision);
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
  });
}
