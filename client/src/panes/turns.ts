/** Runs one update of a pane at a time. All the calls during an update lead to a single further update. */
export class Turns {
  #last = Promise.resolve();
  #isQueued = false;

  take(update: () => Promise<void>): Promise<void> {
    if (this.#isQueued) return this.#last;
    this.#isQueued = true;
    return (this.#last = this.#last.then(() => {
      this.#isQueued = false;
      // A request fails while the server restarts. The status item reports that, and the pane keeps its text.
      return update().catch(() => undefined);
    }));
  }
}
