/** Tells its listeners that something has happened. */
export class Signal {
  private listeners: (() => unknown)[] = [];

  listen(listener: () => unknown) {
    this.listeners.push(listener);
  }

  send() {
    for (const listener of this.listeners) listener();
  }
}

/**
 * Runs a task one at a time. Calls that come while it runs lead to one more run, so a slow answer
 * never overwrites a later one, and questions never pile up behind a typist.
 */
export function serially(task: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> | undefined;
  let isWanted = false;
  const runAll = async () => {
    try {
      while (isWanted) {
        isWanted = false;
        await task();
      }
    } finally {
      running = undefined;
    }
  };
  return () => {
    isWanted = true;
    return (running ??= runAll());
  };
}
