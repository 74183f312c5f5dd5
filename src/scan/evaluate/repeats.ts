// A function, a method or a key that one list defines twice.
import { ts } from "ts-morph";
import type { FileScan } from "../state/file-scan.js";
import { hasModifier, plainName } from "../../syntax/nodes.js";

/** Keeps the last of each name, as the engine does. One with no comment gives way to one that has it. */
export function withoutRepeats<T extends ts.NamedDeclaration>(scan: FileScan, nodes: readonly T[]): readonly T[] {
  const winners = new Map<string, T>();
  const losers = new Set<T>();
  for (const node of nodes) {
    const name = ts.isAccessor(node) || ts.isPropertyDeclaration(node) ? undefined : plainName(node.name);
    if (name === undefined) continue;
    const key = (hasModifier(node, ts.SyntaxKind.StaticKeyword) ? "." : "#") + name;
    const earlier = winners.get(key);
    const keepsEarlier = earlier && scan.docsOf(earlier, name).length > 0 && scan.docsOf(node, name).length === 0;
    if (!keepsEarlier) winners.set(key, node);
    if (!earlier) continue;
    const loser = keepsEarlier ? node : earlier;
    losers.add(loser);
    scan.claim(scan.docsOf(loser, name));
  }
  return losers.size ? nodes.filter((node) => !losers.has(node)) : nodes;
}
