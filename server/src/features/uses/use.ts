import type { Doubt } from "../../../../shared/src/references/doubt";
import type { Named } from "../../../../shared/src/references/symbols";
import type { NameForm } from "../../script-checker/messages";
import type { FileRange } from "../../workspace/positions";

/** A place outside the DSL that has one of a symbol's names. */
export interface SymbolUse extends FileRange {
  symbol: Named;
  /** As it is written: the Elixir name, or a client name. */
  name: string;
  isClientName: boolean;
  form: NameForm;
  /** The evidence, where it falls short of proof. */
  doubt?: Doubt | undefined;
}

export interface Uses {
  uses: SymbolUse[];
  /** The places that have the word, with no evidence that it is the symbol's name. */
  bare: FileRange[];
}

export interface TooHard {
  /** The functions, such as `App.Report.build`, whose calls were too many to follow to the end. */
  tooHard: string[];
}
