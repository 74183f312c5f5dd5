// The events of an emitter that documents none, from what its code emits.
import { bare, keyword } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import type { Sendings } from "../../model/flow.js";
import { append } from "../../model/lists.js";
import type { Position } from "../../model/source.js";
import { libraryAncestor } from "../classes/ancestry.js";
import { baseOf } from "../classes/heritage.js";
import type { Names } from "../names/names.js";
import { classOfThis } from "./owners.js";
import { receivingSignature, typeOfThis } from "./values.js";

type Emission = Sendings["events"][number] & { by: Declaration; at: Position };

export function addEmittedEvents(names: Names, all: Declaration[]): void {
  const emitted = new Map<Declaration, Emission[]>();
  for (const [name, emissions] of emissionsByName(all)) {
    // Code that emits it on some other variable may mean one of these emitters, and pass anything.
    if (emissions.length < countEmissions(names, name)) continue;
    for (const each of emissions) append(emitted, highestEmitter(each.by, emissions), each);
  }
  for (const [emitter, emissions] of emitted) {
    if (emitter.events || !isPlainEmitter(emitter)) continue;
    const byName = new Map<string, Emission[]>();
    for (const each of emissions) append(byName, each.name, each);
    emitter.events = [...byName].flatMap(([name, own]) => {
      const { at } = own[0]!;
      if (own.some((each) => each.at.file !== at.file)) return [];
      const giver = { at, text: names.entities.sourceOf(at).text, self: typeOfThis(emitter) };
      return { name, listener: receivingSignature(own, giver, keyword("void")), isEmitted: true };
    });
  }
}

function emissionsByName(all: Declaration[]): Map<string, Emission[]> {
  const found = new Map<string, Emission[]>();
  // A function inside a constructor may be a member too.
  const seen = new Set<string>();
  for (const declaration of all) {
    const by = classOfThis(declaration);
    const sendings = declaration.signatures.at(-1)?.code?.sendings;
    if (!by || !sendings) continue;
    for (const event of sendings.events) {
      const at = { file: sendings.file, offset: event.offset };
      const site = `${at.file} ${at.offset}`;
      if (!seen.has(site)) append(found, event.name, { ...event, by, at });
      seen.add(site);
    }
  }
  return found;
}

function countEmissions({ project }: Names, name: string): number {
  let total = 0;
  for (const { module } of project.values()) total += module.code.sendings.events.get(name) ?? 0;
  return total;
}

/** A listener of a base also hears what a subclass emits. */
function highestEmitter(emitter: Declaration, emissions: Emission[]): Declaration {
  let highest = emitter;
  for (let base = baseOf(emitter); base; base = baseOf(base))
    if (emissions.some(({ by }) => by === base)) highest = base;
  return highest;
}

/** Node's `EventEmitter` emits nothing of its own, and hands its listeners the arguments as they are. A stream does more. */
function isPlainEmitter(emitter: Declaration): boolean {
  const ancestor = libraryAncestor(emitter);
  const type = ancestor && bare(ancestor);
  if (type?.kind !== "library" || type.args.length > 0 || !/^(node:)?events$/.test(type.name.specifier ?? ""))
    return false;
  for (let each: Declaration | undefined = emitter; each; each = baseOf(each))
    if (each.instance.some(({ name }) => name === "emit")) return false;
  return true;
}
