import { compareText, unique } from "../../../../shared/src/collections";
import {
  ENDPOINT_SETTINGS,
  type Certainty,
  type CompareRequest,
  type ClientDiff,
} from "../messages";
import type { ScriptDeclaration } from "./declarations";
import { sectionsOf, type SectionReader } from "./sections";

const isUnknown = (text: string) => /(?<!["\w])unknown(?!["\w:?])/.test(text);

function objectText(name: string, members: Map<string, string>): string {
  const lines = [...members.values()].sort(compareText).join("\n");
  return `type ${name} = {\n${lines.replace(/^/gm, "    ")}\n};`;
}

/** The text that codegen would write. For a part that is uncertain, the text on disk is taken to be right. */
function expectedText(
  name: string,
  onDisk: ScriptDeclaration,
  generated: ScriptDeclaration,
  { complete, known }: Certainty,
  namesOnly: boolean,
): string | undefined {
  if (!onDisk.members || !generated.members)
    return complete && known && !namesOnly ? generated.text : undefined;
  const members = new Map(complete ? [] : onDisk.members);
  for (const [key, text] of generated.members) {
    const old = onDisk.members.get(key);
    const isUncertain = namesOnly || (!known && isUnknown(text));
    if (old !== undefined || !isUnknown(text)) members.set(key, isUncertain ? (old ?? text) : text);
  }
  return objectText(name, members);
}

export function compareClients(
  request: CompareRequest,
  reader: SectionReader,
  stopIfCancelled: () => void,
): ClientDiff {
  const { complete, namesOnly } = request;
  const sectionsIn = (files: string[]) => new Set(files.flatMap(sectionsOf));
  const [written, wanted] = [sectionsIn(request.onDisk), sectionsIn(request.generated)];
  reader.keepOnly(new Set([...written, ...wanted]));
  const declaredOnlyIn = (sections: Set<string>, others: Set<string>) =>
    new Map(
      [...sections].flatMap((section) => {
        stopIfCancelled();
        return others.has(section) ? [] : reader.read(section);
      }),
    );
  const [onDisk, generated] = [declaredOnlyIn(written, wanted), declaredOnlyIn(wanted, written)];
  const compared = new Map(request.compared);

  function difference(name: string): [before?: string, after?: string] | undefined {
    const [old, now, certainty] = [onDisk.get(name), generated.get(name), compared.get(name)];
    if (Object.values(ENDPOINT_SETTINGS).includes(name))
      return certainty && old && now && old.text !== now.text ? [old.text, now.text] : undefined;
    if (!now) return complete && old?.principal ? [old.text] : undefined;
    if (!certainty || (namesOnly && !now.principal && !/(?<!Filter)Input$/.test(name)))
      return undefined;
    if (!old) return now.principal ? [undefined, now.text] : undefined;
    const before = old.members && now.members ? objectText(name, old.members) : old.text;
    const after = expectedText(name, old, now, certainty, namesOnly) ?? before;
    return before === after ? undefined : [before, after];
  }

  const changes = unique([...onDisk.keys(), ...generated.keys()])
    .sort(compareText)
    .flatMap((name) => {
      const texts = difference(name);
      return texts ? [{ name, texts }] : [];
    });
  const side = (index: 0 | 1) =>
    changes.map(({ texts }) => (texts[index] ? `${texts[index]}\n\n` : "")).join("");
  return { changed: changes.map(({ name }) => name), onDisk: side(0), generated: side(1) };
}
