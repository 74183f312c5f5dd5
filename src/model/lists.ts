/** How many of the items start at or before `offset`. They must be in the order of their starts. */
export function countUpTo<T>(items: readonly T[], offset: number, startOf: (item: T) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (startOf(items[middle]!) <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

export function addTo<K, V>(map: Map<K, Set<V>>, key: K, value: V): void {
  const set = map.get(key);
  if (set) set.add(value);
  else map.set(key, new Set([value]));
}

/** For code that runs for each name or tag. V8's own `flatMap` takes several times as long. */
export function flatMap<T, U>(items: readonly T[], map: (item: T, index: number) => U | readonly U[]): U[] {
  const all: U[] = [];
  for (let index = 0; index < items.length; index++) {
    const found = map(items[index]!, index);
    if (Array.isArray(found)) for (let at = 0; at < found.length; at++) all.push(found[at]);
    else all.push(found as U);
  }
  return all;
}

/**
 * Calls `finish` on each node after the nodes that it leads to, except those that are still open, which form a
 * cycle. It keeps a stack of its own, since an author's chain may be longer than the call stack allows.
 */
export function depthFirst<T>(
  roots: Iterable<T>,
  next: (node: T) => T[],
  finish: (node: T, isOpen: (other: T) => boolean) => void,
): void {
  const open = new Map<T, boolean>();
  const isOpen = (node: T): boolean => open.get(node) === true;
  const stack: { node: T; rest: T[] }[] = [];
  const enter = (node: T): void => {
    if (open.has(node)) return;
    open.set(node, true);
    stack.push({ node, rest: next(node).toReversed() });
  };
  for (const root of roots) {
    enter(root);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      if (top.rest.length) enter(top.rest.pop()!);
      else {
        finish(top.node, isOpen);
        open.set(stack.pop()!.node, false);
      }
    }
  }
}
