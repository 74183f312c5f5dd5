// Where the members that a type's text spells out were declared. The text itself has lost that.
import type { Node } from "#typescript/ast";
import type { Symbol as Member, Type } from "#typescript/async";
import type { MemberOrigin } from "./requests.js";
import type { TypePrinter } from "./type-printer.js";

/** A generic type may have new parts without end. */
const MOST_TRACED_TYPES = 5000;

export async function memberOrigins(type: Type, printer: TypePrinter, traced: Set<string>): Promise<MemberOrigin[]> {
  const outlines = await printer.outlinesFrom(type, MOST_TRACED_TYPES, (text) => !mayHaveMember(text, traced));
  const origins = [...outlines.values()].flatMap(({ members = [] }) => {
    const siblings = members.map(({ name }) => name);
    return members.filter(({ name }) => traced.has(name)).map((member) => originsOf(member, siblings));
  });
  return (await Promise.all(origins)).flat();
}

/** A quick look at a type's text, which spares most types the search. */
export function mayHaveMember(text: string, names: Set<string>): boolean {
  if (names.size === 0 || !text.includes("{")) return false;
  const words = text.matchAll(/"([^"]*)"|[\p{ID_Continue}$]+/gu);
  return [...words].some(([word, quoted]) => names.has(quoted ?? word));
}

async function originsOf({ name, declarations }: Member, siblings: string[]): Promise<MemberOrigin[]> {
  const nodes = await Promise.all(declarations.map((handle) => handle.resolve()));
  return nodes.flatMap((node) => {
    if (!node) return [];
    const { end } = nameOf(node) ?? (node as { left?: Node }).left ?? node;
    return { name, siblings, path: node.getSourceFile().fileName, start: node.pos, end, owners: ownersOf(node) };
  });
}

const nameOf = (node: Node): (Node & { text?: string }) | undefined => (node as { name?: Node }).name;

function ownersOf({ parent }: Node): string[] {
  if (!parent) return [];
  return [...ownersOf(parent), ...[nameOf(parent)?.text ?? []].flat()];
}
