// Gives a name to an object of options that would be printed more than once.
import { declaredType, isKeyword, unionMembers, writtenSlot } from "../model/build-types.js";
import { createDeclaration, type Declaration } from "../model/declarations.js";
import { addHelper } from "../model/homes.js";
import { toTypeWord } from "../model/names.js";
import type { Project } from "../model/project.js";
import { isSameType } from "../model/same-type.js";
import type { Member, ObjectType, TypeNode } from "../model/types.js";
import { replace, someType } from "../model/walk.js";

/** A smaller object is quicker to read where it stands than to look up. */
const FEWEST_KEYS = 6;

interface Place {
  shape: ObjectType;
  holder: Declaration;
  /** Where the type is written. */
  file: string;
  /** The parameter that has the shape. */
  parameter?: string;
}

/** Returns whether any shape got a name. */
export function nameRepeatedShapes(project: Project, kept: Iterable<Declaration>): boolean {
  const groups = new Map<string, Place[][]>();
  for (const place of withinOneFile([...kept].flatMap(placesIn))) {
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
    const { file } = type.kind === "slot" ? type.at : holder.at;
    for (const shape of unionMembers(type))
      if (shape.kind === "object" && shape.members.length >= FEWEST_KEYS)
        places.push({ shape, holder, file, parameter });
  };
  for (const { parameters } of holder.signatures) for (const { type, name } of parameters) add(type, name);
  if (holder.type && holder.home.owner && holder.kind === "variable") add(holder.type);
  return places;
}

/** A mixin's members share their types with the original, and another file could not import the name. */
function withinOneFile(places: Place[]): Place[] {
  const fileOf = ({ holder }: Place): string => holder.home.file;
  const lastFiles = new Map(places.map((each) => [each.shape, fileOf(each)]));
  const shared = new Set(places.filter((each) => lastFiles.get(each.shape) !== fileOf(each)).map(({ shape }) => shape));
  return places.filter(({ shape }) => !shared.has(shape));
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
  // What an override file spells out stays as its author wrote it.
  if (places.some((each) => project.get(each.file)?.overridden)) return false;
  // Each parameter keeps what its author wrote about the keys. A field that stores one takes its comments.
  const described = places.filter((each) => each.parameter || hasComments(each.shape));
  return new Set(described.map((each) => commentsOf(each.shape))).size === 1;
}

const hasComments = ({ members }: ObjectType): boolean => members.some(({ doc }) => doc);

const commentsOf = (shape: ObjectType): string => JSON.stringify(sorted(shape).members.map(({ doc }) => doc));

function name(project: Project, places: Place[]): void {
  const { shape, holder, parameter } = places.find((each) => each.parameter)!;
  const { at, home } = holder;
  const type = writtenSlot(at, { ...shape });
  const typedef = createDeclaration("typedef", toTypeWord(holder.name) + toTypeWord(parameter!), at, { type });
  addHelper(project.get(home.file)!, typedef);
  for (const each of new Set(places.map((place) => place.shape))) replace(each, () => declaredType(typedef));
}
