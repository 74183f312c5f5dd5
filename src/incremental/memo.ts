// The results of a pure function, by a digest of its arguments. Since the key is all that a result depends on, none can
// be stale.
import { deserialize, serialize } from "node:v8";
import { digestOf } from "../project/digest.js";

/** Kept as bytes, because the stages change what they are given. */
export type StoredResults = Map<string, Uint8Array>;

/** An argument's text is slow to make if it may hold collections, so scans and statements have keys of their own. */
export function keyOf(argument: unknown): string {
  const isCollection = (value: unknown): value is Iterable<unknown> => value instanceof Map || value instanceof Set;
  return digestOf(JSON.stringify(argument, (_name, value: unknown) => (isCollection(value) ? [...value] : value)));
}

export const keyOfScan = (file: string, text: string): string => digestOf(file) + digestOf(text);

/** Results that were made from their bytes ahead of time, by key. Each can be handed out once. */
export type ReadyResults = Map<string, unknown>;

export function makeReady(stored: StoredResults): ReadyResults {
  return new Map(Array.from(stored, ([key, bytes]) => [key, deserialize(bytes)]));
}

export class Memo {
  /** The results that this build used, for the next. All others are forgotten. */
  readonly used: StoredResults = new Map();

  /** Where no build follows, `isKept` spares the cost of storing. */
  constructor(
    readonly earlier: StoredResults,
    readonly isKept: boolean,
    readonly ready: ReadyResults = new Map(),
  ) {}

  /** Otherwise no key is worth making. */
  get isInUse(): boolean {
    return this.isKept || this.earlier.size > 0;
  }

  result<T>(makeKey: () => string, compute: () => T): T {
    const key = this.isInUse ? makeKey() : "";
    return this.recall<T>(key) ?? this.keep(key, compute());
  }

  async awaitedResult<T>(makeKey: () => string, compute: () => Promise<T>): Promise<T> {
    const key = this.isInUse ? makeKey() : "";
    return this.recall<T>(key) ?? this.keep(key, await compute());
  }

  recall<T>(key: string): T | undefined {
    const bytes = this.earlier.get(key);
    if (!bytes) return undefined;
    this.used.set(key, bytes);
    const result = this.ready.get(key) ?? deserialize(bytes);
    this.ready.delete(key);
    return result as T;
  }

  keep<T>(key: string, result: T): T {
    try {
      if (this.isKept) this.used.set(key, serialize(result));
    } catch {
      // A chain of declarations can be too long for the stack. Such a result is computed each time.
    }
    return result;
  }
}
