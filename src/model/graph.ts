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
