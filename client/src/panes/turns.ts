/** Runs one update of a pane at a time. Any number of calls meanwhile make one more. */
export class Turns {
  #last = Promise.resolve();
  #isQueued = false;

  take(update: () => Promise<void>): Promise<void> {
    if (this.#isQueued) return this.#last;
    this.#isQueued = true;
    return (this.#last = this.#last.then(() => {
      this.#isQueued = false;
      // A server that is restarting says so itself, and the pane keeps its text.
      return update().catch(() => undefined);
    }));
  }
}
