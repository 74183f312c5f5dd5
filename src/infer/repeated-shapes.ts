// Gives a name to an object of options that would be printed more than once.
import { declaredType, isKeyword, unionMembers, writtenSlot } from "../model/build-types.js";
import { createDeclaration, type Declaration } from "../model/declarations.js";
import { addHelper } from "../model/homes.js";
import { toBindable } from "../model/names.js";
import type { Project } from "../model/project.js";
import { isSameType } from "../model/same-type.js";
import type { Member, ObjectType, TypeNode } from "../model/types.js";
import { replace, someType } from "../model/walk.js";

/** A smaller object is quicker to read where it stands than to look up. */
const FEWEST_KEYS = 6;

interface Place {
  shape: ObjectType;
  holder: Declaration;
  /** The parameter that has the shape. */
  parameter?: string;
}

/** Returns whether any shape got a name. */
export function nameRepeatedShapes(project: Project, kept: Iterable<Declaration>): boolean {
  const groups = new Map<string, Place[][]>();
  for (const place of [...kept].flatMap(placesIn)) {
    const key = `${place.holder.home.file} ${place.shape.members.length}`;
    const alike = groups.get(key) ?? groups.set(key, []).get(key)!;
    const group = alike.find(([first]) => isSameType(sorted(first!.shape), sorted(place.shape)));
    if (group) group.push(place);
    else alike.push([place]);
  }
  const repeated = [...groups.values()].flat().filter((places) => isWorthAName(project, places));
  for (const places of repeated) name(project, places);
  return repeated.length > 0;
}

function placesIn(holder: Declaration): Place[] {
  const places: Place[] = [];
  const add = (type: TypeNode, parameter?: string): void => {
    for (const shape of unionMembers(type))
      if (shape.kind === "object" && shape.members.length >= FEWEST_KEYS) places.push({ shape, holder, parameter });
  };
  for (const { parameters } of holder.signatures) for (const { type, name } of parameters) add(type, name);
  if (holder.type && holder.home.owner && holder.kind === "variable") add(holder.type);
  return places;
}

function sorted({ members }: ObjectType): ObjectType {
  const nameOf = (member: Member): string => (member.kind !== "index" && "name" in member ? member.name : "");
  return { kind: "object", members: members.toSorted((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1)) };
}

function isWorthAName(project: Project, places: Place[]): boolean {
  const [{ shape, holder }] = places as [Place];
  if (places.length < 2 || !places.some(({ parameter }) => parameter)) return false;
  // In a script the name would be a global.
  if (project.get(holder.home.file)!.module.format === "script") return false;
  if (someType(shape, (type) => type.kind === "parameter" || isKeyword(type, "this"))) return false;
  // Each place keeps what its author wrote about the keys.
  const texts = new Set(places.map((each) => textsOf(each.shape)).filter(Boolean));
  return texts.size <= 1;
}

const textsOf = (shape: ObjectType): string =>
  sorted(shape)
    .members.map(({ doc }) => doc?.text ?? "")
    .join("");

function name(project: Project, places: Place[]): void {
  const parameters = places.filter(({ parameter }) => parameter);
  const { shape, holder, parameter } = parameters.find((each) => textsOf(each.shape)) ?? parameters[0]!;
  const { at, home } = holder;
  const type = writtenSlot(at, { ...shape });
  const typedef = createDeclaration("typedef", capitalized(holder.name) + capitalized(parameter!), at, { type });
  addHelper(project.get(home.file)!, typedef);
  for (const each of new Set(places.map((place) => place.shape))) replace(each, () => declaredType(typedef));
}

function capitalized(name: string): string {
  const word = toBindable(name).replace(/^_+/, "");
  return word.charAt(0).toUpperCase() + word.slice(1);
}
