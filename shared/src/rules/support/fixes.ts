import type { Change, Fix } from "../../editing/change";
import { encloses, type Span } from "../../elixir/span";
import { extentOf } from "../../elixir/syntax";
import { showTerm, type Term } from "../../elixir/term";
import type { DslModule } from "../../model/model";
import type { Project } from "../../model/project";
import { sourceAt } from "../../model/sources";
import { code } from "./wording";

/** A fix that makes one change. There is no fix if the change could not be worked out. */
export function fixWith(
  title: string,
  change: Change | undefined,
  preferred = false,
): Fix | undefined {
  return change && { title, preferred, changes: [change] };
}

export function removeFix(what: string, at: Span, preferred = false): Fix {
  return { title: `Remove ${what}`, preferred, changes: [{ kind: "remove", at }] };
}

export function replaceFix(at: Span, text: string, title = `Change to ${code(text)}`): Fix {
  return { title, preferred: false, changes: [{ kind: "replace", at, text }] };
}

/** The span of a term as it is written, which includes the colon of an atom. */
const writtenSpan = (term: Term) => (term.kind === "atom" ? extentOf(term) : term.at);

export function replaceTerm(term: Term, text: string): Change {
  return { kind: "replace", at: writtenSpan(term), text };
}

/** Replaces a literal value. A value that is computed, or is part of a sigil, gets no fix. */
export function replaceValueFix(project: Project, old: Term, now: Term): Fix | undefined {
  const at = writtenSpan(old);
  const squeeze = (text: string) => text.replace(/\s/g, "");
  const isLiteral = squeeze(sourceAt(project, at)) === squeeze(showTerm(old));
  return isLiteral ? replaceFix(at, showTerm(now)) : undefined;
}

/** Whether a span is in the module's own code, and not in a wrapper that other modules may share. */
export function isOwnCode({ ownCode }: Pick<DslModule, "ownCode">, at: Span): boolean {
  return ownCode.some((span) => encloses(span, at));
}
