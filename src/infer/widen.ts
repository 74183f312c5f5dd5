// A constant's literal type widens where its value is stored. The compiler does that only for the constants that it
// reads from code, and it reads imported ones and enums from our declarations.
import { isConstant } from "../model/formula.js";
import { declarationOf, type Names } from "../link/index.js";
import { bare, declaredType, keyword, pathOf, unionOf } from "../model/build-types.js";
import type { Source } from "../model/project.js";
import type { Range } from "../model/source.js";
import type { TypeNode } from "../model/types.js";
import { someType } from "../model/walk.js";
import { dottedNamesIn } from "./code-names.js";
import type { OpenSlot } from "./holes.js";

/** `code` gives the code that decides the type. */
export function widenConstants(
  type: TypeNode,
  open: OpenSlot,
  code: () => Range[],
  source: Source,
  names: Names,
): TypeNode {
  if (!someType(type, ({ kind }) => kind === "literal")) return type;
  const widened = widenedValues(code(), source, names);
  const widen = (each: TypeNode): TypeNode => {
    if (each.kind === "literal") return { ...(widened.get(each.value) ?? each) };
    if (each.kind === "union") return unionOf(each.types.map(widen));
    return inside(each);
  };
  const inside = (each: TypeNode): TypeNode => {
    if (each.kind === "array") return { ...each, element: widen(each.element) };
    if (each.kind === "union") return unionOf(each.types.map(inside));
    if (each.kind !== "object") return each;
    const members = each.members.map((member) =>
      member.kind === "property" && !member.readonly ? { ...member, type: widen(member.type) } : member,
    );
    return { ...each, members };
  };
  if (widened.size === 0) return type;
  // As TypeScript does: a function that returns one of several values keeps them, and so does a constant.
  const keepsLiteral =
    open.hole.kind === "result"
      ? type.kind === "union"
      : open.declaration.readonly && !open.declaration.signatures.length;
  return keepsLiteral ? inside(type) : widen(type);
}

/** For each constant that a hole's code names: its value, and its enum or its primitive. */
function widenedValues(ranges: Range[], source: Source, names: Names): Map<unknown, TypeNode> {
  const widened = new Map<unknown, TypeNode>();
  const paths = ranges.flatMap((range) => dottedNamesIn(source, range));
  for (const path of new Map(paths.map((each) => [each.join("."), each])).values()) {
    const named = declarationOf(names.find(pathOf(...path), source, "value").certain);
    const type = named?.type?.origin === "inferred" && isConstant(named) ? bare(named.type) : undefined;
    if (type?.kind !== "literal") continue;
    widened.set(type.value, named!.asMember.enumerated ? declaredType(named!.home.owner!) : keyword(typeof type.value));
  }
  return widened;
}
