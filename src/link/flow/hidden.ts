// A type may flow from private code into a public signature. What its author wrote about it stays behind.
import type { Declaration } from "../../model/declarations.js";
import type { TypeNode } from "../../model/types.js";
import { mapChildren, someType } from "../../model/walk.js";

export function isMarkedHidden({ privacy, home }: Declaration): boolean {
  if (privacy.access === "private" || privacy.ignored || privacy.internal) return true;
  return home.owner !== undefined && isMarkedHidden(home.owner);
}

const hasText = (type: TypeNode): boolean => type.kind === "object" && type.members.some(({ doc }) => doc);

/** The parts that have no text stay the same nodes, since a hole among them is filled in place. */
export function withoutText(type: TypeNode): TypeNode {
  if (!someType(type, hasText)) return type;
  const mapped = mapChildren(type, withoutText);
  if (mapped.kind !== "object") return mapped;
  return { ...mapped, members: mapped.members.map((member) => ({ ...member, doc: undefined })) };
}
