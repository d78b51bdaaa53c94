import type * as vscode from "vscode";

/** State that a pane needs after the window is reloaded, such as the file that it shows. It must be JSON. */
export class Remembered<T> {
  #value: T;

  constructor(
    private readonly memory: vscode.Memento,
    private readonly key: string,
    initial: T,
  ) {
    this.#value = memory.get(key, initial);
  }

  get value(): T {
    return this.#value;
  }

  set value(value: T) {
    if (JSON.stringify(value) === JSON.stringify(this.#value)) return;
    this.#value = value;
    void this.memory.update(this.key, value);
  }
}
