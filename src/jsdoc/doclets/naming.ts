// Gives a doclet its name, owner and scope, by JSDoc's rules.
import { ts } from "ts-morph";
import type { ExplainedDoclet } from "../../model/explained-doclet.js";
import { memberNamed, type Naming, splitLongname, withKindPrefix, withPunctuation } from "./longnames.js";
import type { CodeSymbol } from "./symbols.js";

export const ANONYMOUS = "<anonymous>";

/** What surrounds a piece of code, as longnames. */
export interface Surroundings {
  outer?: Surroundings;
  /** The variables that are declared here. */
  variables: Map<string, string>;
  /** The function whose body this is. */
  function?: string;
  /** What `this.x` is a member of, with the punctuation of its scope. */
  self?: string;
  /** The class or the literal whose members stand here; a literal's has its punctuation. */
  holder?: string;
}

const EXPORTS = /^(?:module\.)?exports(?:\.|$)/;

/** A name with no owner is the module's, if the file has one. */
function topLevel(path: string, module: string | undefined, scope: "inner" | "static"): Naming {
  return module ? memberNamed(module, path, scope) : splitLongname(path);
}

const wholeModule = (module: string): Naming => ({ name: module, longname: module });

/** The name that the code alone gives. */
export function nameInCode(symbol: CodeSymbol, around: Surroundings, module: string | undefined): Naming {
  const { form, path, isStatic, isExported } = symbol;
  switch (form) {
    case "default":
      return module ? wholeModule(module) : splitLongname(path === "default" ? "module.exports" : path);
    case "export":
      return topLevel(path, module, "static");
    case "local":
      // JSDoc lifts a class out of the function around it, which gives a mixin's members a usable name.
      return around.function && !ts.isClassDeclaration(symbol.node)
        ? memberNamed(around.function, path, "inner")
        : topLevel(path, module, isExported ? "static" : "inner");
    case "member":
      return around.holder
        ? memberNamed(around.holder, path, isStatic ? "static" : "instance")
        : topLevel(path, module, "inner");
    case "assignment":
      return nameOfPath(path, around, module);
  }
}

export function nameOfPath(path: string, around: Surroundings, module: string | undefined): Naming {
  const [head = ""] = path.split(".", 1);
  const rest = path.slice(head.length);
  if (head === "this" && around.self) return rest ? memberNamed(around.self, rest.slice(1)) : wholeOwner(around.self);
  if (head === "this") return topLevel(rest.slice(1) || path, module, "static");
  if (EXPORTS.test(path)) {
    const member = path.replace(EXPORTS, "");
    if (member) return topLevel(member, module, "static");
    return module ? wholeModule(module) : splitLongname("module.exports");
  }
  for (let each: Surroundings | undefined = around; each; each = each.outer) {
    const variable = each.variables.get(head);
    if (variable?.endsWith("#") && rest) return memberNamed(variable, rest.slice(1));
    if (variable) return variable === module && !rest ? wholeModule(module) : splitLongname(variable + rest);
  }
  return topLevel(path, module, "inner");
}

const wholeOwner = (self: string): Naming => splitLongname(self.endsWith("#") ? self : self.slice(0, -1));

/** The name that a doclet's tags give, with the code's for what they leave open. */
export function nameByTags(doclet: ExplainedDoclet, inCode: Naming | undefined, module: string | undefined): Naming {
  const { kind, memberof, scope } = doclet;
  const alias = doclet.alias as string | undefined;
  if (kind === "module") {
    const name = (alias ?? doclet.name).replace(/^module:/, "");
    return { name, longname: `module:${name}` };
  }
  if (kind === "file") return { name: doclet.name, longname: doclet.name, scope: "global" };
  const written = alias ?? (doclet.name || undefined);
  if (written !== undefined && written === module) return wholeModule(written);
  const own = written === undefined ? inCode! : splitLongname(written.replace(/\(\w+\)$/, ""));
  const variation = /\((\w+)\)$/.exec(written ?? "")?.[1] ?? doclet.variation;

  let naming = own;
  if (scope === "global" || memberof === "<global>") naming = splitLongname(own.name);
  else if (memberof) naming = underOwner(memberof, own, written !== undefined, scope);
  else if (written === undefined) naming = scope && own.memberof ? memberNamed(own.memberof, own.name, scope) : own;
  else if (module && !alias && !written.startsWith("module:"))
    naming = memberNamed(module, own.longname, scope ?? "inner");
  naming = withKindPrefix(naming, kind);
  return variation ? { ...naming, longname: `${naming.longname}(${variation as string})` } : naming;
}

function underOwner(memberof: string, own: Naming, isWritten: boolean, scope: Naming["scope"]): Naming {
  const owner = withPunctuation(memberof).replace(/[.#~]$/, "");
  if (isWritten && own.memberof)
    return own.longname.startsWith(owner) ? own : memberNamed(memberof, own.longname, scope);
  const isNamedOwner = own.memberof !== undefined && own.scope !== "inner" && endsLike(owner, own.memberof);
  // `@memberof ns` on `Class.prototype.method` says where the class is.
  if (own.scope === "instance" && !isNamedOwner && !scope && owner === memberof && !/[<~:]/.test(own.memberof!))
    return memberNamed(owner, own.longname);
  return memberNamed(memberof, own.name, scope ?? (isNamedOwner ? own.scope : "static"));
}

const endsLike = (a: string, b: string): boolean => splitLongname(a).name === splitLongname(b).name;
