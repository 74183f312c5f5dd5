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

export function pathsRead(observations: Observations): string[] {
  return [...observations.keys()].filter((key) => key.startsWith("bytes ")).map((key) => key.slice("bytes ".length));
}
