// What a build has learnt of the disk. Its result holds for as long as all of that stays true.
import { AsyncLocalStorage } from "node:async_hooks";

export type Aspect = "bytes" | "generated" | "kind" | "real" | "listing" | "stamp";

/** By `aspect path`. */
export type Observations = Map<string, string>;

// So that no stage has to pass it on, and builds that run at once do not share it.
const current = new AsyncLocalStorage<Observations>();

export function observing<T>(observations: Observations, work: () => T): T {
  return current.run(observations, work);
}

/** The first answer counts: if the disk changes during a build, the next one must see that. */
export function observe(aspect: Aspect, path: string, answer: () => string): void {
  const observations = current.getStore();
  const key = observations && `${aspect} ${path}`;
  if (key && !observations.has(key)) observations.set(key, answer());
}

/** The files outside `node_modules` that were read, and those that were looked for in vain. */
export function ownFilesIn(observations: Observations): { read: string[]; absent: string[] } {
  const found = { read: [] as string[], absent: [] as string[] };
  for (const [key, answer] of observations) {
    if (key.includes("/node_modules/")) continue;
    if (key.startsWith("bytes ")) found.read.push(key.slice("bytes ".length));
    else if (key.startsWith("kind ") && !answer) found.absent.push(key.slice("kind ".length));
  }
  return found;
}
