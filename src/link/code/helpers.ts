// Gives a call of one of the project's own helpers the meaning that the helper's body has.
import { type Constants, type Inputs, workOut } from "../../code/constants.js";
import { anySignature, declaredType, unwrittenSlot, writtenSlot } from "../../model/build-types.js";
import { type Declaration, hasWrittenType, isDeclaration, type Place, update } from "../../model/declarations.js";
import { mixInto } from "../../model/homes.js";
import { becomeAlias, becomeClass } from "../../model/kinds.js";
import type { HelperCall, MadeMembers, MemberEffect, Operand } from "../../model/made-members.js";
import type { Position } from "../../model/source.js";
import { best, declarationOf } from "../names/entities.js";
import { Names } from "../names/names.js";

export interface Made {
  made: MadeMembers;
  /** The arguments that its formulas name. */
  inputs: Inputs;
}

/** Applies what copies and inherits, and returns the members that the call defines. */
export function applyHelper(names: Names, constants: Constants, call: HelperCall): Made[] {
  const helper = declarationOf(best(names.entities.follow(call.callee), "value"))?.value.helper;
  if (!helper) return [];
  const returned = helper.returns === undefined ? undefined : call.args[helper.returns]?.place;
  if (call.result?.kind === "variable" && returned?.side === "statics" && call.result.statics.length === 0)
    becomeAlias(call.result, returned.declaration);

  return helper.effects.flatMap((effect) => {
    const [target] = placesIn(call, effect.target);
    if (!target) return [];
    if (effect.kind === "define") return definedMembers(effect, target, call, constants);
    const owner = declarationOf(best(names.entities.follow(target.declaration), "value"));
    if (!owner || owner.kind === "handwritten") return [];
    if (effect.kind === "copy")
      for (const source of placesIn(call, effect.source))
        copyInto({ declaration: owner, side: target.side }, source, call.at);
    else for (const base of placesIn(call, effect.base)) inherit(owner, base, call.at);
    return [];
  });
}

/** What an operand of a helper's body stands for at one of its calls. */
function placesIn({ args }: HelperCall, operand: Operand): Place[] {
  if ("declaration" in operand) return [operand];
  const given = args.slice(operand.position, operand.isRest ? undefined : operand.position + 1);
  const places = given.flatMap(({ place }) => place ?? []);
  return operand.side === "statics" ? places : places.map(({ declaration }) => ({ declaration, side: "instance" }));
}

function copyInto(target: Place, source: Place, at: Position): void {
  if (target.side === "instance" && target.declaration.kind === "function") becomeClass(target.declaration);
  mixInto(target, source, at);
}

function inherit(subclass: Declaration, { declaration }: Place, at: Position): void {
  if (subclass.kind === "function") becomeClass(subclass);
  if (subclass.kind !== "class" || subclass.heritage.base) return;
  update(subclass, { heritage: { base: writtenSlot(at, declaredType(declaration)), inheritsStatics: false } });
}

function definedMembers(effect: MemberEffect, owner: Place, call: HelperCall, constants: Constants): Made[] {
  const { args, described, at } = call;
  const argument = typeof effect.value === "number" ? args[effect.value] : undefined;
  const table =
    effect.isTable && argument?.place?.declaration.kind === "object" ? argument.place.declaration : undefined;
  const turns = turnsOf(call, constants);
  const givens = table?.statics ?? [(!effect.isTable && argument?.member) || described];
  return givens.flatMap((given) => {
    const member = memberOf(effect, given, at);
    // Each entry of a table is a call of its own, with that one key.
    const keysOf = (place: Place | undefined): string[] | undefined =>
      table && place === argument?.place ? [given.name] : constants.keysOf(place);
    return turns.flatMap((turn) => {
      const values = args.map(({ formula, place }) => ({
        value: workOut(formula, constants, turn),
        keys: keysOf(place),
      }));
      const inputs = { args: values };
      const isNamed = workOut(effect.names, constants, inputs) !== undefined;
      // An object that is filled with data is a table, whose keys are no members.
      if (!isNamed && effect.role === "value" && member.kind === "variable" && owner.side === "statics") return [];
      return { made: { owner, names: effect.names, member, forwardsTo: effect.forwardsTo, at }, inputs };
    });
  });
}

/** A call in a loop is made once for each item. */
function turnsOf({ loop }: HelperCall, constants: Constants): Inputs[] {
  const list = workOut(loop?.list, constants);
  return loop && Array.isArray(list) ? list.map((item) => ({ items: new Map([[loop.id, item]]) })) : [{}];
}

function memberOf({ value, role }: MemberEffect, given: Declaration, at: Position): Declaration {
  if (role === "value") {
    const isUntyped = value === "function" && !hasWrittenType(given);
    return isUntyped ? { ...given, kind: "function", type: undefined, signatures: [anySignature()] } : given;
  }
  const getter = given.kind === "alias" && given.target && isDeclaration(given.target) ? given.target : given;
  const result = getter.kind === "function" ? getter.signatures[0]?.returns : given.type;
  const type =
    result?.kind === "slot" && (getter.kind === "function" || result.origin === "written") ? result : unwrittenSlot(at);
  return { ...given, kind: "variable", signatures: [], target: undefined, type, readonly: role === "getter" };
}
