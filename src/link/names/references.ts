// Turns one written name into the type that it stands for.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { isConstant } from "../../model/formula.js";
import { problem } from "../../diagnostics/catalogue.js";
import {
  anySignature,
  anyType,
  bare,
  declaredType,
  indexedBy,
  lostType,
  platformType,
  simpleName,
  unionOf,
} from "../../model/build-types.js";
import { type Declaration, hasHome, isType, isValue } from "../../model/declarations.js";
import { isIdentifier, pathText } from "../../model/names.js";
import { type LibraryAnswer, type LibraryAnswers, questionKey, type Source } from "../../model/project.js";
import type { Position, Problem } from "../../model/source.js";
import type { LibraryType, NameType, Step, TypeNode } from "../../model/types.js";
import { substitute } from "../../model/walk.js";
import { best, declarationOf, type Entity } from "./entities.js";
import type { Found, Names } from "./names.js";
import { globalEntity, questionAbout } from "./questions.js";
import { Suggestions } from "./suggestions.js";
import { SYNONYMS } from "./synonyms.js";

/** Where a name stands, and how to report on it. */
export interface Site {
  source: Source;
  within?: Declaration;
  /** Where the type is written, which decides between the types of one name in several functions. */
  offset?: number;
  /** The position of `word` in the written type. */
  locate(word: string): Position;
  report(problem: Problem): void;
  /** Under `keyof` or before `[…]`, where a value's name means its own type and no more. */
  isOperand?: boolean;
  role?: "mixin" | "interface" | "result";
  /** The compiler wrote the name, so it follows TypeScript's rules for names rather than JSDoc's. */
  isInferred?: boolean;
}

/** Lower-case globals such as `event` and `name` are usually a mistake in a type. These are the exceptions. */
const GLOBAL_VALUES = new Set(["console", "document", "fetch", "globalThis", "navigator", "process", "window"]);

function isLikelyGlobalValue([first = "", ...rest]: string[]): boolean {
  return rest.length > 0 || /^\p{Lu}/u.test(first) || GLOBAL_VALUES.has(first);
}

/** How a package's name starts. `@/a`, `~/a` and `$lib/a` are a bundler's aliases. */
const PACKAGE_START = /^(@[\w.-]+\/)?[a-z\d][\w.-]*(\/|$)/i;

function adviceOnMissing(specifier: string): string {
  if (isBuiltin(specifier)) return "Install @types/node.";
  if (PACKAGE_START.test(specifier)) return "Install the package, or its declarations from @types.";
  if (specifier.startsWith("#")) return 'Map it to a file under "imports" in package.json.';
  return 'If it is an alias, map it under "paths" in jsconfig.json. If not, declare the module in a .d.ts input.';
}

/** Who has a type under a name that its own file does not settle. */
interface Claims {
  isProjectType: boolean;
  isPlatformType: boolean;
  /** The author would have imported the project's type, had it been meant. */
  wouldBeImported: boolean;
  /** The platform's type is meant, even if the project has one too. */
  prefersPlatform: boolean;
}

/** `elsewhere` is what another input has under the name, and `answer` is what the platform has, if it was asked. */
function claimsOn(
  { path, args, query }: NameType,
  source: Source,
  elsewhere: Entity | undefined,
  answer: LibraryAnswer | undefined,
  isSynonym: boolean,
): Claims {
  const declared = declarationOf(elsewhere);
  const isInProject = elsewhere !== undefined && elsewhere.kind !== "missing";
  const isProjectType = isInProject && (query === true || !declared || isType(declared));
  const isPlatformType = answer ? answer[query ? "isValue" : "isType"] : !isProjectType && !isSynonym;
  const fitsProject = !declared || args.length <= declared.typeParameters.length;
  const fitsPlatform = !answer || args.length <= answer.arity[1];
  // A file that is written for TypeScript's checker or for Closure's imports the types of other files.
  const importsTypes = !source.isClassic || source.module.isClosure === true;
  const wouldBeImported = importsTypes && fitsPlatform && !declared?.meaning?.global;
  const fitsOnlyPlatform = fitsPlatform && !fitsProject;
  const prefersPlatform = isPlatformType && (fitsOnlyPlatform || path.external === true || wouldBeImported);
  return { isProjectType, isPlatformType, wouldBeImported, prefersPlatform };
}

export class References {
  /** The names of the events that are linked so far. */
  readonly eventNames = new Set<string>();
  /** The objects that something mixes in or implements. */
  readonly #supertypes = new Set<Declaration>();
  readonly #suggestions: Suggestions;

  constructor(
    readonly names: Names,
    readonly answers: LibraryAnswers,
  ) {
    this.#suggestions = new Suggestions(names);
  }

  /** A name that the compiler was not asked about is assumed to exist. Verifying the output finds those that do not. */
  answerFor(entity: Entity & { kind: "library" }): LibraryAnswer | undefined {
    if (!entity.name.path.every(isIdentifier))
      return { moduleExists: true, isType: false, isValue: false, arity: [0, 0] };
    return this.answers.get(questionKey(questionAbout(entity)));
  }

  /** The members of a dependency's class, if it was asked about as a base. */
  membersOf({ name }: LibraryType, at: Position): string[] {
    return (
      this.answerFor({ kind: "library", name, importer: this.names.project.get(at.file), through: [] })?.members ?? []
    );
  }

  /** The type that the `names` option gives to a name that is no type of the project's or the platform's. */
  given(type: NameType, site: Site): TypeNode | undefined {
    const given = site.isInferred ? undefined : this.names.given.typeOf(type.path);
    if (!given) return undefined;
    const entity = this.choose(type, { ...site, report: () => {} });
    const declaration = declarationOf(entity);
    if (declaration ? isType(declaration) : entity?.kind === "library" && this.answerFor(entity)?.isType)
      return undefined;
    return given.kind === "name" && given.args.length === 0 ? { ...given, args: type.args } : given;
  }

  /** `args` are linked already. */
  link(type: NameType, args: TypeNode[], site: Site): TypeNode {
    const synonym = site.isInferred ? undefined : SYNONYMS.get(simpleName(type) ?? "");
    const payload = type.path.steps.length > 1 ? this.#payloadOf(type, site) : undefined;
    if (payload) return payload;
    const entity = this.choose(type, site, synonym !== undefined);
    if (entity) return this.typeOf(entity, type, args, site);
    const isPlainObject = simpleName(type) === "Object" && args.length === 0;
    if (isPlainObject && site.source.asksForChecker) return platformType("Object");
    if (synonym) return synonym.meaning(this.#fit(args, [0, synonym.arity], type, site));
    const name = pathText(type.path);
    const at = site.locate(name);
    const [cased, other] = this.#suggestions.inOtherCase(name);
    const found = problem(
      "unknown-type",
      at,
      name,
      (other ? undefined : cased) ?? this.#suggestions.nearest(name, site.source),
    );
    // The word that was found may be a key or a string that is spelled like the type: `{ crate: crate }`.
    const isCertain = cased && !other && !/^(["']|\s*\??:)/.test(site.source.text.slice(at.offset + name.length));
    site.report(isCertain ? { ...found, edits: [{ offset: at.offset, before: name, after: cased }] } : found);
    return lostType();
  }

  /** `Owner#event:name` is what the event's listeners are given. */
  #payloadOf({ path }: NameType, { source, within }: Site): TypeNode | undefined {
    const { name } = path.steps.at(-1)!;
    if (!this.eventNames.has(name)) return undefined;
    const found = this.names.find({ ...path, steps: path.steps.slice(0, -1) }, source, "type", within);
    const owner = declarationOf(found.certain ?? found.elsewhere ?? found.localValue);
    const { members } = this.names.entities;
    if (!owner || members.all(owner.statics, name).some(isType) || members.value(owner.instance, name)?.type)
      return undefined;
    const payload = owner.events?.find((event) => event.name === name)?.listener.parameters[0]?.type;
    return payload && substitute(bare(payload), new Map(owner.typeParameters.map((each) => [each.name, anyType()])));
  }

  /** Chooses between the file's, the project's and the platform's meaning of a name. */
  choose(type: NameType, site: Site, isSynonym = false): Entity | undefined {
    const local = type.query ? undefined : this.names.typeInScope(type.path, site.source, site.offset);
    if (local) return local;
    const found = this.names.find(type.path, site.source, type.query ? "value" : "type", site.within);
    const { certain, elsewhere } = found;
    const platform = globalEntity(type.path);
    if (certain) return this.#yieldsTo(certain, platform, type) ? platform : certain;
    if (site.isInferred) return (elsewhere && this.names.writtenGlobal(type, site.source)) ?? platform;

    const claims = claimsOn(type, site.source, elsewhere, this.answerFor(platform), isSynonym);
    if (claims.isProjectType && !claims.prefersPlatform) return this.#chosenInProject(found, type, site);
    if (isSynonym) return undefined;
    const supertype = this.#supertypeObject(found, type, site, claims.wouldBeImported);
    if (supertype) return supertype;
    if (!claims.isProjectType) {
      const exported = this.#firstThatFits(this.names.inPackages(type.path, site.source), type);
      if (exported) return exported;
    }
    return claims.isPlatformType ? platform : this.#chooseWithoutType(found, platform, type, site);
  }

  /** An object that is mixed in or implemented is meant by its name, even if the platform has a type of that name. */
  #supertypeObject(
    { localValue, elsewhere }: Found,
    type: NameType,
    { role }: Site,
    wouldBeImported: boolean,
  ): Entity | undefined {
    const value = localValue ?? elsewhere;
    const object = declarationOf(value);
    if (object?.kind !== "object" || type.args.length > 0) return undefined;
    if (role === "mixin" || (localValue && role === "interface")) this.#supertypes.add(object);
    const isInScope = localValue !== undefined || !wouldBeImported;
    return isInScope && this.#supertypes.has(object) ? value : undefined;
  }

  /** A name that is no type of the project's or the platform's may be a value, or an imported package's type. */
  #chooseWithoutType(
    found: Found,
    platform: Entity & { kind: "library" },
    type: NameType,
    site: Site,
  ): Entity | undefined {
    const { localValue, elsewhere } = found;
    if (localValue) return localValue;
    if (this.answerFor(platform)?.isValue && isLikelyGlobalValue(platform.name.path)) return platform;
    if (elsewhere && elsewhere.kind !== "missing") return this.#chosenInProject(found, type, site);
    return this.#firstThatFits(this.names.imported.candidates(type.path, site.source), type) ?? elsewhere;
  }

  /**
   * The platform's type is preferred to one nested in the comment's owner, if only the platform's takes the
   * arguments.
   */
  #yieldsTo(entity: Entity, platform: Entity & { kind: "library" }, { path, args }: NameType): boolean {
    const nested = declarationOf(entity);
    if (!nested?.home.owner || path.steps.length > 1 || path.from || args.length <= nested.typeParameters.length)
      return false;
    const answer = this.answerFor(platform);
    return answer !== undefined && answer.isType && args.length <= answer.arity[1];
  }

  #firstThatFits(candidates: (Entity & { kind: "library" })[], { args, query }: NameType): Entity | undefined {
    return candidates.find((entity) => {
      const answer = this.answerFor(entity);
      return answer && (query ? answer.isValue : answer.isType && args.length <= answer.arity[1]);
    });
  }

  /** What another input declares under a name. Reports it if several do. */
  #chosenInProject({ elsewhere: entity, rivals = 1 }: Found, { path }: NameType, site: Site): Entity | undefined {
    if (rivals > 1 && entity?.kind === "declaration") {
      const chosen = posix.relative(posix.dirname(site.source.file), entity.declaration.at.file);
      site.report(problem("ambiguous-name", site.locate(pathText(path)), pathText(path), chosen, rivals));
    }
    return entity;
  }

  typeOf(entity: Entity, written: NameType, args: TypeNode[], site: Site): TypeNode {
    // `@typedef {import("./a.js").Box} Box` passes a name on, and with it the arguments that it is given.
    const { names } = this;
    const forwarded = args.length > 0 && names.forwardedBy(declarationOf(entity));
    if (forwarded) return this.typeOf(forwarded, written, args, site);
    if (entity.kind === "declaration") return this.#declared(entity, written, args, site);
    if (entity.kind === "module") {
      // `import("./Map.js")` and `module:Map` mean the class that is the module's default.
      const main = written.query
        ? undefined
        : best(names.entities.exported(entity.source, { name: "default", via: "." }), "type");
      if (main?.kind === "declaration") return this.typeOf(main, written, args, site);
      return { kind: "module", file: entity.source.file };
    }
    const fault = this.faultOf(entity, () => site.locate(written.path.steps.at(-1)?.name ?? ""));
    if (fault || entity.kind === "missing") {
      site.report(fault!);
      return lostType();
    }
    const answer = this.answerFor(entity);
    const name = { ...entity.name, directive: answer?.directive };
    if (answer && written.query && !answer.isValue)
      return { kind: "library", name, args: this.#fit(args, answer.arity, written, site) };
    if (written.query || answer?.isType === false)
      return { kind: "library", name, args: written.query ? args : [], query: true };
    return { kind: "library", name, args: answer ? this.#fit(args, answer.arity, written, site) : args };
  }

  /** Why an entity cannot be used, if it cannot. */
  faultOf(entity: Entity, here: () => Position): Problem | undefined {
    if (entity.kind === "missing") return entity.explain(entity.at ?? here());
    const answer = entity.kind === "library" ? this.answerFor(entity) : undefined;
    if (entity.kind !== "library" || !answer || answer.isType || answer.isValue) return undefined;
    const { specifier, path } = entity.name;
    if (specifier === undefined) return problem("unknown-type", here(), path.join("."));
    if (answer.moduleExists) return problem("unknown-member", here(), `"${specifier}"`, path.join("."));
    return problem("missing-module", entity.at ?? here(), specifier, adviceOnMissing(specifier));
  }

  #declared(
    { declaration, below }: Entity & { kind: "declaration" },
    written: NameType,
    args: TypeNode[],
    site: Site,
  ): TypeNode {
    if (!hasHome(declaration)) return unknownType(declaration, written, site);
    // The model does not hold what a hand-written alias leads to, but the compiler has seen that it is a type.
    if (site.isInferred && declaration.kind === "handwritten" && below.length > 0 && !written.query)
      return { ...declaredType(declaration, args), below: below.map(({ name }) => name) };
    const indexed = asIndexedType(declaration, below);
    if (indexed) return indexed;
    if (below.length === 0 && meansType(declaration, written, site))
      return this.#asType(declaration, written, args, site);
    if (!isValue(declaration)) return unknownType(declaration, written, site);

    const query: TypeNode = {
      kind: "declared",
      declaration,
      inline: written.path.from?.style === "inline",
      below: below.map(({ name }) => name),
      query: true,
      args: written.query ? args : this.#fit(args, [0, 0], written, site),
    };
    const isBareName = !written.query && !site.isOperand && below.length === 0;
    return isBareName && declaration.value.holdsConstants ? orItsValues(query) : query;
  }

  #asType(declaration: Declaration, written: NameType, args: TypeNode[], site: Site): TypeNode {
    const type: TypeNode = {
      kind: "declared",
      declaration,
      inline: written.path.from?.style === "inline",
      args: this.#fit(args, arityOf(declaration), written, site, true),
    };
    // An interface has no value, so `typeof` of one means a constructor of it.
    const isConstructor = written.query && declaration.kind === "interface";
    return isConstructor
      ? { kind: "function", construct: "new", signature: { ...anySignature(), returns: type } }
      : type;
  }

  #fit(args: TypeNode[], [least, most]: [number, number], { path }: NameType, site: Site, isOwn = false): TypeNode[] {
    if (args.length > most)
      site.report(
        problem("surplus-type-arguments", site.locate(path.steps.at(-1)?.name ?? ""), pathText(path), most, isOwn),
      );
    return args.length >= least
      ? args.slice(0, most)
      : [...args, ...Array.from({ length: least - args.length }, anyType)];
  }
}

function unknownType({ name }: Declaration, written: NameType, site: Site): TypeNode {
  site.report(problem("unknown-type", site.locate(name), pathText(written.path)));
  return lostType();
}

/** `Owner#member` and `Typedef.key`, which TypeScript writes as `Owner["member"]`. */
function asIndexedType(declaration: Declaration, below: Step[]): TypeNode | undefined {
  const { owner, side } = declaration.home;
  const keys = below.map(({ name }) => name);
  if (owner && side === "instance") return indexedBy(withAnyArguments(owner), [declaration.name, ...keys]);
  if (below.length === 0 || !isType(declaration)) return undefined;
  const isStatic = isValue(declaration) && below[0]!.via !== "#";
  return isStatic ? undefined : indexedBy(withAnyArguments(declaration), keys);
}

/** Whether a declaration's name stands for the type that it declares, rather than for the type of its value. */
function meansType(declaration: Declaration, { query }: NameType, { isOperand }: Site): boolean {
  if (!isType(declaration) && !declaration.asMember.enumerated) return false;
  // `keyof Mode` asks for the names of an enum's members, not for those of a string's.
  const isTable = isOperand && declaration.kind === "enum" && declaration.statics.some(isConstant);
  const asksForValue = query || isTable;
  return !(asksForValue && isValue(declaration));
}

/** `typeof A | (typeof A)[keyof typeof A]` */
function orItsValues(object: TypeNode): TypeNode {
  const keys: TypeNode = { kind: "operator", operator: "keyof", type: { ...object } };
  return unionOf([object, { kind: "indexed", object: { ...object }, index: keys }]);
}

export function arityOf({ typeParameters }: Declaration): [number, number] {
  return [typeParameters.findLastIndex((each) => !each.default) + 1, typeParameters.length];
}

function withAnyArguments(declaration: Declaration): TypeNode {
  return declaredType(declaration, declaration.typeParameters.map(anyType));
}
