import type { Doubt } from "../../../../shared/src/references/doubt";
import type { Named } from "../../../../shared/src/references/symbols";
import type { Form } from "../../script-checker/messages";
import type { FileRange } from "../../workspace/positions";

/** A place outside the DSL that has one of a symbol's names. */
export interface Use extends FileRange {
  symbol: Named;
  /** As it is written: the Elixir name, or a client name. */
  name: string;
  isClientName: boolean;
  form: Form;
  /** The evidence, where it falls short of proof. */
  doubt?: Doubt | undefined;
}

export interface Uses {
  uses: Use[];
  /** The other places that have the word, with nothing to say whose it is. */
  bare: FileRange[];
  /** The functions, such as `App.Report.build`, whose calls were too many to follow to the end. */
  tooHard?: string[];
}

export function mergeUses(all: Uses[]): Uses {
  return {
    uses: all.flatMap(({ uses }) => uses),
    bare: all.flatMap(({ bare }) => bare),
    tooHard: all.flatMap(({ tooHard = [] }) => tooHard),
  };
}
