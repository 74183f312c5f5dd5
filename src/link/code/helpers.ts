// Gives a call of one of the project's own helpers the meaning that the helper's body has.
import { type Constants, type Inputs, workOut } from "../../code/constants.js";
import { copyOnRoute, type Route } from "../../model/branches.js";
import {
  anySignature,
  anyType,
  declaredType,
  typeOfDeclared,
  unwrittenSlot,
  writtenSlot,
} from "../../model/build-types.js";
import {
  copyWith,
  createDeclaration,
  type Declaration,
  hasHome,
  hasWrittenType,
  isDeclaration,
  type Place,
  update,
} from "../../model/declarations.js";
import { mixInto } from "../../model/homes.js";
import { becomeAlias, becomeClass } from "../../model/kinds.js";
import {
  type CallEffect,
  type Effect,
  type Helper,
  type HelperArgument,
  type HelperCall,
  type InstallEffect,
  type MadeMembers,
  type MemberEffect,
  noteCopiedParameter,
  type Operand,
  RECEIVER,
  unnamedMembers,
} from "../../model/made-members.js";
import { isSameType } from "../../model/same-type.js";
import type { Position } from "../../model/source.js";
import { withThisResult } from "../classes/mixins.js";
import { best, declarationOf, type Entity } from "../names/entities.js";
import { Names } from "../names/names.js";

export interface Made {
  made: MadeMembers;
  /** The arguments that its formulas name. */
  inputs: Inputs;
}

/** More helpers than any hands its work on to. */
const DEEPEST = 6;

/** A call, with what the formulas in its arguments may name: the arguments of the helper that makes it. */
type Call = HelperCall & { inputs?: Inputs; callers?: Helper[] };

export class HelperCalls {
  /** The members of installers that a call has given to something of the project. */
  readonly installed = new Set<Declaration>();

  constructor(
    readonly names: Names,
    readonly constants: Constants,
  ) {}

  /** Applies what copies and inherits, and returns the members that the call defines. */
  apply(call: Call): Made[] {
    const callee = call.callee && this.#follow(call.callee);
    if (callee?.kind === "class" && call.receiver?.side === "instance") {
      this.#borrowConstructor(callee, call.receiver, call.at);
      return [];
    }
    const helper = helperOf(callee, call);
    const { callers = [], route = [] } = call;
    const fields = fieldsSetBy(callee, call);
    if (call.mayFill && callers.length === 0 && !helper && isUnseen(callee)) return [unnamedOn(call.mayFill, call.at)];
    if (!helper || callers.includes(helper) || callers.length > DEEPEST) return fields;
    if (call.isChained && !this.#givesReceiver(helper, call)) return [];
    const returned = helper.returns === undefined ? undefined : call.args[helper.returns]?.place;
    if (call.result?.kind === "variable" && returned?.side === "statics" && call.result.statics.length === 0)
      becomeAlias(call.result, returned.declaration);
    const inner = { ...call, callers: [...callers, helper] };
    const made = [...helper.effects.flatMap((effect) => this.#applyEffect(effect, inner)), ...fields];
    return route.length > 0 && callers.length === 0 ? made.map((each) => onRoute(each, route)) : made;
  }

  #givesReceiver({ gives }: Helper, call: Call): boolean {
    const [given, receiver] = [gives && placesIn(call, gives)[0], call.receiver].map((place) => {
      const entity = place && best(this.names.entities.follow(place.declaration), "value");
      return entity?.kind === "module" ? entity.source : declarationOf(entity);
    });
    return given !== undefined && given === receiver;
  }

  #follow(declaration: Declaration): Declaration | undefined {
    return declarationOf(best(this.names.entities.follow(declaration), "value"));
  }

  #applyEffect(effect: Effect, call: Call): Made[] {
    if (effect.kind === "call") return this.#innerCalls(effect, call).flatMap((inner) => this.apply(inner));
    const [target] = placesIn(call, effect.target);
    if (!target) return [];
    const owner = this.#follow(target.declaration);
    if (effect.kind === "define") return definedMembers(effect, target, call, this.constants, this.#holdsApi(target));
    if (effect.kind === "install") return this.#install(effect, target, owner, call);
    if (effect.kind === "open") return [unnamedOn(target, call.at, true)];
    if (!owner || owner.kind === "handwritten") return [];
    if (effect.kind === "callable") {
      if (call.replacesArgument && owner.kind === "class") update(owner, { asClass: { callable: true } });
    } else if (effect.kind === "copy") copyInto({ declaration: owner, side: target.side }, effect, call);
    else for (const base of placesIn(call, effect.base)) inherit(owner, base, call.at);
    return [];
  }

  /** A module, a function or a class, whose keys are members whatever they hold. */
  #holdsApi({ declaration, side }: Place): boolean {
    const entity = best(this.names.entities.follow(declaration), "value");
    const kind = entity?.kind === "module" ? entity.kind : declarationOf(entity)?.kind;
    return side === "statics" && (kind === "module" || kind === "function" || kind === "class");
  }

  #innerCalls({ callee, receiver, args, loop }: CallEffect, call: Call): Call[] {
    const given = args.flatMap(({ operand, formula, isFunction, member }): HelperArgument[] => {
      const passed = operand ? argumentsIn(call, operand) : [];
      if (operand && "position" in operand && operand.isRest) return passed;
      return [{ member: member ?? (isFunction ? asMethod(call.described) : undefined), ...passed[0], formula }];
    });
    const inner = {
      args: given,
      loop,
      receiver: receiver && placesIn(call, receiver)[0],
      result: undefined,
      replacesArgument: false,
      isChained: false,
      ifUnseen: undefined,
    };
    return placesIn(call, callee).flatMap(({ declaration }) =>
      turnsOf(call, this.constants).map((turn) => ({
        ...call,
        ...inner,
        callee: declaration,
        inputs: inputsOf(call, turn, this.constants),
      })),
    );
  }

  #install(effect: InstallEffect, target: Place, owner: Declaration | undefined, call: Call): Made[] {
    const { members, methods } = effect;
    // What a constructor or a helper sets on a variable is most likely a field of its type.
    if (owner?.kind === "variable" && members.every(({ kind }) => kind === "variable")) return [];
    if (owner && target.side === "instance") for (const method of methods) method.instanceOf = owner;
    noteHanded(effect, target, best(this.names.entities.follow(target.declaration), "value"));
    return members.flatMap((original) => {
      if (owner) this.installed.add(original);
      const isSet = this.#isSetBy(call, effect, original.name);
      if (isSet === false) return [];
      const placed = target.side === "instance" ? asInstanceMember(original) : original;
      const member = isSet ? placed : copyWith(placed, { optional: true });
      return {
        made: { owner: target, names: { kind: "value", value: member.name }, member, at: member.at },
        inputs: {},
      };
    });
  }

  /** Whether a call sets a member of its installer. Nothing if only running the code would tell. */
  #isSetBy(call: Call, { conditions }: InstallEffect, name: string): boolean | undefined {
    const condition = conditions.find((each) => each.name === name);
    if (!condition) return true;
    const answer = workOut(condition.formula, this.constants, inputsOf(call, call.inputs ?? {}, this.constants));
    return answer === undefined ? undefined : Boolean(answer);
  }

  /** `Evented.call(this)`, in a class that does not extend it, gives what that constructor sets. */
  #borrowConstructor(callee: Declaration, receiver: Place, at: Position): void {
    const owner = this.#follow(receiver.declaration);
    if (owner?.kind !== "class" || owner === callee || owner.heritage.base || callee.typeParameters.length > 0) return;
    mixInto({ declaration: owner, side: "instance" }, { declaration: callee, side: "instance" }, at, {
      only: "fields",
    });
  }
}

/** Whether a callee is a dependency's, or a value that some call has made. */
const isUnseen = (callee: Declaration | undefined): boolean => !callee || callee.kind === "variable";

function unnamedOn(owner: Place, at: Position, isRegistry = false): Made {
  return { made: unnamedMembers(owner, at, isRegistry), inputs: {} };
}

const onRoute = ({ made, inputs }: Made, route: Route): Made => ({
  made: { ...made, member: copyOnRoute(made.member, route) },
  inputs,
});

/** The fields that a call sets on an instance, where the callee's code was not read for their types. */
function fieldsSetBy(callee: Declaration | undefined, { args }: Call): Made[] {
  return (callee?.value.fieldsSet ?? []).flatMap(({ position, name, at }) => {
    const owner = args[position]?.place;
    if (owner?.side !== "instance") return [];
    const member = createDeclaration("variable", name, at, { type: unwrittenSlot(at), asMember: { assigned: true } });
    return { made: { owner, names: { kind: "value", value: name }, member, at }, inputs: {} };
  });
}

/** A body goes before a name, unless it does more than we can read. */
function helperOf(callee: Declaration | undefined, { ifUnseen }: Call): Helper | undefined {
  const { helper, onlyReadsFirst } = callee?.value ?? {};
  const effects = helper?.effects ?? [];
  const mayBeCopy = (effect: Effect): boolean =>
    effect.kind === "call" ||
    ("position" in effect.target && effect.target.position === 0 && effect.target.side === "statics");
  const doesOtherWork = effects.length > 0 && !effects.some(mayBeCopy);
  const isUnderstood =
    onlyReadsFirst || doesOtherWork || effects.some(({ kind }) => kind === "copy" || kind === "inherit");
  return isUnderstood ? helper : (ifUnseen ?? helper);
}

/** Tells inference what an installer's parameter is, so that its members may say `new Kind()` or `library.helper()`. */
function noteHanded({ installer, target: operand }: InstallEffect, target: Place, entity: Entity | undefined): void {
  const isItself = operand.side === target.side;
  if (!installer || !("position" in operand) || operand.position === RECEIVER) return;
  const owner = declarationOf(entity);
  let type = anyType();
  if (isItself && entity?.kind === "module") type = { kind: "module", file: entity.source.file };
  else if (isItself && owner && hasHome(owner)) type = typeOfDeclared(owner);
  const handed = (installer.handed ??= []);
  const earlier = handed[operand.position];
  handed[operand.position] = earlier && !isSameType(earlier, type) ? anyType() : type;
}

/** Several classes may share the member, so `return this` gives each its own. */
function asInstanceMember(member: Declaration): Declaration {
  const isData = member.kind === "variable" && !member.comment.exists;
  return copyWith(member, { signatures: member.signatures.map(withThisResult), asMember: { assigned: isData } });
}

/** What an operand of a helper's body stands for at one of its calls. */
function argumentsIn({ args, receiver }: Call, operand: Operand): HelperArgument[] {
  if ("declaration" in operand) return [{ place: operand }];
  const { position, side, isRest, isItem } = operand;
  const whole = position === RECEIVER ? [{ place: receiver }] : args.slice(position, isRest ? undefined : position + 1);
  const given = isItem ? (args[position]?.items ?? []).map((place) => ({ place })) : whole;
  if (side === "statics") return given;
  return given.map(({ place }) => ({ place: place && { declaration: place.declaration, side } }));
}

const placesIn = (call: Call, operand: Operand): Place[] =>
  argumentsIn(call, operand).flatMap(({ place }) => place ?? []);

function copyInto(target: Place, { source, filter }: Effect & { kind: "copy" }, call: Call): void {
  const { declaration, side } = target;
  for (const { place, parameter } of argumentsIn(call, source)) {
    if (parameter && side === "instance") noteCopiedParameter(declaration, parameter);
    if (!place || parameter) continue;
    if (side === "instance" && declaration.kind === "function") becomeClass(declaration);
    mixInto(
      target,
      place,
      call.at,
      call.route?.length ? { ...filter, replaces: undefined, route: call.route } : filter,
    );
  }
}

function inherit(subclass: Declaration, { declaration }: Place, at: Position): void {
  if (subclass.kind === "function") becomeClass(subclass);
  if (subclass.kind !== "class" || subclass.heritage.base) return;
  update(subclass, { heritage: { base: writtenSlot(at, declaredType(declaration)), inheritsStatics: false } });
}

function definedMembers(
  effect: MemberEffect,
  owner: Place,
  call: Call,
  constants: Constants,
  holdsApi: boolean,
): Made[] {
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
      const inputs = inputsOf(call, turn, constants, keysOf);
      const isNamed = workOut(effect.names, constants, inputs) !== undefined;
      // An object that is filled with data is a table, whose keys are no members.
      const isData = effect.role === "value" && member.kind === "variable";
      const isTable = owner.side === "statics" || call.callers!.length > 1 || args.some(({ parameter }) => parameter);
      if (!isNamed && isData && isTable && !holdsApi) return [];
      return { made: { owner, names: effect.names, member, forwardsTo: effect.forwardsTo, at }, inputs };
    });
  });
}

/** A call in a loop is made once for each item. */
function turnsOf({ loop, inputs = {} }: Call, constants: Constants): Inputs[] {
  const list = workOut(loop?.list, constants, inputs);
  return loop && Array.isArray(list)
    ? list.map((item) => ({ ...inputs, items: new Map([[loop.id, item]]) }))
    : [inputs];
}

/** What the helper's formulas may name in one turn. */
function inputsOf({ args }: Call, turn: Inputs, constants: Constants, keysOf = constants.keysOf): Inputs {
  return {
    args: args.map(({ formula, place }) => ({ value: workOut(formula, constants, turn), keys: keysOf(place) })),
  };
}

/** A member whose value is a function of the helper's own. */
function asMethod(given: Declaration): Declaration {
  return hasWrittenType(given) ? given : { ...given, kind: "function", type: undefined, signatures: [anySignature()] };
}

function memberOf({ value, role }: MemberEffect, given: Declaration, at: Position): Declaration {
  if (role === "value") return value === "function" ? asMethod(given) : given;
  const getter = given.kind === "alias" && given.target && isDeclaration(given.target) ? given.target : given;
  const result = getter.kind === "function" ? getter.signatures[0]?.returns : given.type;
  const type =
    result?.kind === "slot" && (getter.kind === "function" || result.origin === "written") ? result : unwrittenSlot(at);
  return { ...given, kind: "variable", signatures: [], target: undefined, type, readonly: role === "getter" };
}
